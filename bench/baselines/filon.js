// The characteristic-function quadrature of assembly/transform/filon.ts, in plain JavaScript.
import { NODES, ORDER, WEIGHTS } from "./legendre.js";

const [HEAD_REACH, HEAD_TERMS, TAYLOR_REACH, TAYLOR_TERMS, NEGLIGIBLE] = [2, 26, 3.5, 32, 45];
// A complex result, kept here so that nothing is allocated for each panel.
const share = new Float64Array(2);

function headsOf(panels, largestEdge) {
  const heads = [];
  const [terms, powers] = [new Float64Array(ORDER), new Float64Array(ORDER)];
  for (const { low, high, values } of panels) {
    if (high > largestEdge) break;
    const [ratio, head, before] = [low / high, new Float64Array(HEAD_TERMS), heads.at(-1)];
    for (let j = 0; j < ORDER; j++) {
      terms[j] = values[j] * WEIGHTS[j];
      powers[j] = ratio + 0.5 * (1 - ratio) * (1 + NODES[j]);
    }
    for (let k = 0, own = 0.5 * (1 - ratio), carried = ratio; k < HEAD_TERMS; own /= ++k, carried *= ratio) {
      let sum = 0;
      for (let j = 0; j < ORDER; j++) {
        sum += terms[j];
        terms[j] *= powers[j];
      }
      head[k] = own * sum + (before ? carried * before[k] : 0);
    }
    heads.push(head);
  }
  return heads;
}

function taylorOf({ series, degree }) {
  const taylor = new Float64Array(TAYLOR_TERMS);
  for (let n = 0, diagonal = 2; n <= degree; n++) {
    diagonal /= 2 * n + 1;
    for (let k = n, term = diagonal * series[n]; k < TAYLOR_TERMS; k += 2) {
      taylor[k] += term;
      term /= (k - n + 2) * (k + n + 3);
    }
  }
  return taylor;
}

function taylorShare(series, terms, re, im) {
  const squareRe = re * re - im * im;
  const squareIm = 2 * re * im;
  let evenRe = 0;
  let evenIm = 0;
  let oddRe = 0;
  let oddIm = 0;
  for (let k = terms - 2; k >= 0; k -= 2) {
    const nextEven = evenRe * squareRe - evenIm * squareIm + series[k];
    const nextOdd = oddRe * squareRe - oddIm * squareIm + series[k + 1];
    evenIm = evenRe * squareIm + evenIm * squareRe;
    oddIm = oddRe * squareIm + oddIm * squareRe;
    evenRe = nextEven;
    oddRe = nextOdd;
  }
  share[0] = evenRe * re - evenIm * im - (oddRe * squareRe - oddIm * squareIm);
  share[1] = evenRe * im + evenIm * re - (oddRe * squareIm + oddIm * squareRe);
}

function recurrenceShare({ series, degree }, re, im, lowRe, lowIm, highRe, highIm) {
  const scale = 1 / (re * re + im * im);
  let stepRe = re * scale;
  let stepIm = -im * scale;
  const twiceRe = 2 * stepRe;
  const twiceIm = 2 * stepIm;
  let previousRe = -lowRe - highRe;
  let previousIm = -lowIm - highIm;
  let currentRe = lowRe - highRe;
  let currentIm = lowIm - highIm;
  let sumRe = series[0] * currentRe;
  let sumIm = series[0] * currentIm;
  for (let n = 1; n <= degree; n++) {
    const nextRe = previousRe + currentRe * stepRe - currentIm * stepIm;
    const nextIm = previousIm + currentRe * stepIm + currentIm * stepRe;
    previousRe = currentRe;
    previousIm = currentIm;
    currentRe = nextRe;
    currentIm = nextIm;
    stepRe += twiceRe;
    stepIm += twiceIm;
    sumRe += series[n] * nextRe;
    sumIm += series[n] * nextIm;
  }
  share[0] = sumRe;
  share[1] = sumIm;
}

/** ∫(1 − exp(−z·w)) ν(dw) at z = re + i·k·spacing, for k from `first` to before `end`, from the panels of ν's tail. */
export function exponentOnContour(panels, re, spacing, first, end) {
  const result = { re: new Float64Array(end - first), im: new Float64Array(end - first) };
  const heads = headsOf(panels, HEAD_REACH / Math.hypot(re, first * spacing));
  const taylors = panels.map(() => null);
  // The contour's real part is the same for every term.
  const atEdges = Float64Array.from(panels, ({ high }) => Math.exp(-re * high));
  const atMiddles = Float64Array.from(panels, ({ low, high }) => Math.exp(-0.5 * re * (low + high)));
  for (let k = first, covered = heads.length; k < end; k++) {
    const im = k * spacing;
    const modulus = Math.sqrt(re * re + im * im);
    while (covered > 0 && panels[covered - 1].high * modulus > HEAD_REACH) covered--;
    share[0] = share[1] = 0;
    const edge = covered > 0 ? panels[covered - 1].high : 0;
    if (covered > 0) taylorShare(heads[covered - 1], HEAD_TERMS, re * edge, im * edge);
    let sumRe = share[0];
    let sumIm = share[1];
    let lowRe = 1;
    let lowIm = 0;
    for (let p = covered, known = 0; p < panels.length && re * panels[p].low < NEGLIGIBLE; p++) {
      const panel = panels[p];
      const half = 0.5 * (panel.high - panel.low);
      const reach = modulus * half;
      if (reach <= TAYLOR_REACH) {
        const terms = reach < 0.25 ? 14 : reach < 1 ? 20 : reach < 2 ? 26 : TAYLOR_TERMS;
        taylorShare((taylors[p] ??= taylorOf(panel)), terms, re * half, im * half);
        const cosine = atMiddles[p] * Math.cos(im * (panel.low + half));
        const sine = -atMiddles[p] * Math.sin(im * (panel.low + half));
        sumRe += share[0] * cosine - share[1] * sine;
        sumIm += share[0] * sine + share[1] * cosine;
        continue;
      }
      if (known !== p) {
        lowRe = atEdges[p - 1] * Math.cos(im * panel.low);
        lowIm = -atEdges[p - 1] * Math.sin(im * panel.low);
      }
      const highRe = atEdges[p] * Math.cos(im * panel.high);
      const highIm = -atEdges[p] * Math.sin(im * panel.high);
      recurrenceShare(panel, re * half, im * half, lowRe, lowIm, highRe, highIm);
      sumRe += share[0];
      sumIm += share[1];
      lowRe = highRe;
      lowIm = highIm;
      known = p + 1;
    }
    result.re[k - first] = sumRe;
    result.im[k - first] = sumIm;
  }
  return result;
}
