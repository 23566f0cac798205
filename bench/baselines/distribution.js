// The whole law of a compound Poisson sum, by the algorithm of src/engine/inversion/series.ts, with fft.js.
// It serves laws with almost no mass at 0, and has none of the package's checks for atoms, kinks and ripples.
import FFT from "fft.js";
import { exponentOnContour } from "./filon.js";
import { tabulate } from "./legendre.js";

const [PERIODS, DAMPING, CELLS_A_TERM, SPARE_CELLS, TOLERANCE] = [4, 29, 16, 4, 1e-8];
const plans = new Map();

function filterOf(used, length) {
  const filter = new Float64Array(length);
  const start = used >> 2;
  for (let k = used - 1, total = 0; k >= 0; k--) {
    if (k >= start) total += Math.exp(30 * (Math.sqrt(1 - ((2 * (k - start) + 1) / (used - start) - 1) ** 2) - 1));
    filter[k] = total;
  }
  return filter.map((weight) => weight / filter[0]);
}

/** What depends only on the number of terms is made once. */
function planFor(length) {
  if (!plans.has(length)) {
    const size = CELLS_A_TERM * length;
    plans.set(length, {
      fft: new FFT(size),
      filters: [1, 13 / 16, 10 / 16].map((share) => filterOf(share * length, length)),
      growth: Float64Array.from({ length: size / 2 }, (_, j) => Math.exp((DAMPING * (j + 0.5)) / size)),
      input: new Float64Array(size),
      output: new Float64Array(2 * size),
    });
  }
  return plans.get(length);
}

/** Appends the terms of the distribution function's series, up to `length`. */
function extend(series, panels, rate, period, length) {
  const first = series.re.length;
  const { re, im } = exponentOnContour(panels, DAMPING / period, (2 * Math.PI) / period, first, length);
  for (let i = 0; i < re.length; i++) {
    const frequency = 2 * Math.PI * (first + i);
    const modulus = Math.exp(-rate * re[i]) / (DAMPING * DAMPING + frequency * frequency);
    const cosine = modulus * Math.cos(rate * im[i]);
    const sine = -modulus * Math.sin(rate * im[i]);
    series.re.push(cosine * DAMPING + sine * frequency);
    series.im.push(sine * DAMPING - cosine * frequency);
  }
}

/** The series under each filter at the middles of cells. fft.js has no real inverse, so this takes Hartley's way. */
function sumOnCells({ re, im }, cells) {
  const { fft, filters, growth, input, output } = planFor(re.length);
  const { size } = fft;
  const [even, odd] = [new Float64Array(re.length), new Float64Array(re.length)];
  for (let k = 0; k < re.length; k++) {
    const [cosine, sine] = [Math.cos((Math.PI * k) / size), Math.sin((Math.PI * k) / size)];
    even[k] = re[k] * cosine - im[k] * sine;
    odd[k] = re[k] * sine + im[k] * cosine;
  }
  return filters.map((filter) => {
    input[0] = even[0];
    for (let k = 1; k < re.length; k++) {
      input[k] = filter[k] * (even[k] - odd[k]);
      input[size - k] = filter[k] * (even[k] + odd[k]);
    }
    fft.realTransform(output, input);
    const levels = new Float64Array(cells);
    for (let j = 0; j < cells; j++) levels[j] = growth[j] * (output[2 * j] - output[2 * j + 1]);
    return levels;
  });
}

/** The lowest cell from which on the filters agree, and a polynomial through six cells is enough. */
function settledFrom([fine, middle, coarse]) {
  for (let j = fine.length - 1; j >= 0; j--) {
    const at = Math.max(Math.min(j - 3, fine.length - 7), 0);
    const outer = fine[at] + fine[at + 6] - 6 * (fine[at + 1] + fine[at + 5]);
    const sixth = outer + 15 * (fine[at + 2] + fine[at + 4]) - 20 * fine[at + 3];
    const truncation = Math.max(7 * Math.abs(fine[j] - middle[j]), 2.5 * Math.abs(fine[j] - coarse[j]));
    if (truncation + 0.025 * Math.abs(sixth) > TOLERANCE) return j + 1 + SPARE_CELLS;
  }
  return 0;
}

function interpolate(cells, step, { x: xs, cdf, density }, first, end) {
  const scale = 1 / step;
  for (let i = first; i < end; i++) {
    const position = xs[i] * scale - 0.5;
    const at = Math.max(0, Math.min((position | 0) - 2, cells.length - 6));
    const a1 = cells[at + 1] - cells[at];
    const b1 = cells[at + 2] - cells[at + 1];
    const c1 = cells[at + 3] - cells[at + 2];
    const d1 = cells[at + 4] - cells[at + 3];
    const a2 = b1 - a1;
    const b2 = c1 - b1;
    const c2 = d1 - c1;
    const a3 = b2 - a2;
    const a4 = c2 - b2 - a3;
    const fifth = (cells[at + 5] - cells[at + 4] - d1 - 2 * c2 + b2 - a4) * (1 / 120);
    const x = position - at;
    const fourth = a4 * (1 / 24) + (x - 4) * fifth;
    const third = a3 * (1 / 6) + (x - 3) * fourth;
    const second = a2 * 0.5 + (x - 2) * third;
    const linear = a1 + (x - 1) * second;
    cdf[i] = cells[at] + x * linear;
    density[i] = scale * (linear + x * (second + (x - 1) * (third + (x - 2) * (fourth + (x - 3) * fifth))));
  }
}

/** @param scale A typical size of a claim, whose survival function is `tail`. */
export function compoundDistribution({ rate, tail, scale }, { to, points }) {
  const [x, cdf, survival, density] = Array.from({ length: 4 }, () => new Float64Array(points));
  const spacing = to / (points - 1);
  for (let i = 0; i < points; i++) x[i] = i * spacing;
  for (let end = points; end > 1;) {
    const rung = 2 ** Math.ceil(Math.log2(x[end - 1]));
    const span = 0.75 * rung >= x[end - 1] ? 0.75 * rung : rung;
    const [panels, series] = [tabulate(tail, scale, 2 * span), { re: [], im: [] }];
    for (let length = 128, done = false; !done; length *= 2) {
      extend(series, panels, rate, PERIODS * span, length);
      const step = (PERIODS * span) / (CELLS_A_TERM * length);
      const sums = sumOnCells(series, Math.ceil(x[end - 1] / step) + SPARE_CELLS);
      const settled = settledFrom(sums) * step;
      const share = [0, 1 / 16, 1 / 8, 1 / 4].find((share) => share * span >= settled);
      if (share === undefined) continue;
      const first = Math.min(Math.floor((share * span) / spacing) + 1, end - 1);
      interpolate(sums[0], step, { x, cdf, density }, first, end);
      [end, done] = [first, true];
    }
  }
  for (let i = 1; i < points; i++) {
    cdf[i] = Math.min(Math.max(cdf[i], cdf[i - 1]), 1);
    if (density[i] < 0) density[i] = 0;
  }
  for (let i = 0; i < points; i++) survival[i] = 1 - cdf[i];
  return { x, cdf, survival, density };
}
