// The Gumbel double integral in plain JavaScript, with the same panels and nodes as assembly/gumbel/quadrature.ts.

const POINTS = 12;
const NODES = Float64Array.of(
  0.009219682876640375,
  0.04794137181476257,
  0.11504866290284765,
  0.2063410228566913,
  0.3160842505009099,
  0.43738329574426554,
  0.5626167042557345,
  0.6839157494990901,
  0.7936589771433087,
  0.8849513370971523,
  0.9520586281852375,
  0.9907803171233597,
);
const WEIGHTS = Float64Array.of(
  0.023587668193255914,
  0.05346966299765921,
  0.08003916427167311,
  0.10158371336153296,
  0.1167462682691774,
  0.12457352290670139,
  0.12457352290670139,
  0.1167462682691774,
  0.10158371336153296,
  0.08003916427167311,
  0.05346966299765921,
  0.023587668193255914,
);
const SWING = 8;
const DEPTH = 40;
const rates = new Float64Array(POINTS);
const shifts = new Float64Array(POINTS);

function panel(m, origin, start, width) {
  let total = 0;
  for (let i = 0; i < POINTS; i++) {
    const z = start + width * NODES[i];
    const t = Math.exp(m - origin - z);
    let sum = 0;
    for (let j = 0; j < POINTS; j++) sum += WEIGHTS[j] * Math.exp(shifts[j] - t - rates[j] * z);
    total += sum * WEIGHTS[i] * (z + origin);
  }
  return width * total;
}

function overSizes(m, low, span) {
  const least = 1 + low;
  const most = least + span;
  const reach = Math.log(most + DEPTH + 9 * Math.sqrt(most));
  const origin = m > reach ? m : 0;
  for (let j = 0; j < POINTS; j++) {
    const offset = span * NODES[j];
    rates[j] = least + offset;
    shifts[j] = Math.max(m - origin, 0) - (low + offset) * origin;
  }
  let z = m > reach ? -reach : 0;
  let total = 0;
  let peak = -Infinity;
  for (;;) {
    const t = Math.exp(m - origin - z);
    const level = -t - least * z;
    peak = Math.max(peak, level);
    if (!(level > peak - DEPTH)) return total;
    const slope = Math.max(most - t, t - least) + 2 * Math.sqrt(t) * Math.min(t, 1);
    const width = Math.min((SWING + 0.5 * (peak - level)) / slope, Math.max(1.5, z - (m - origin)));
    total += panel(m, origin, z, width);
    z += width;
  }
}

function meanSlope(m, low, span) {
  let mean = 0;
  for (let done = 0; ;) {
    const a = 1 + low + done;
    const excess = m - Math.log(a);
    const widest = excess > -1 ? Math.min(a, SWING / (Math.max(excess, 0) + 2 / Math.sqrt(1 + a))) : a;
    const width = Math.min(span - done, widest);
    const value = overSizes(m, low + done, width);
    mean += span > 0 ? value * (width / span) : value;
    if (width === span - done || !(value * (1 + a) > 1e-17 * mean * span)) break;
    done += width;
  }
  const c = Math.max(Math.exp(m), 1e-30);
  return (mean * Math.min(c, 1)) / -Math.expm1(-c);
}

/** The Esscher premium of discounted truncated Gumbel claims at unit rate, over a finite horizon. */
export function gumbelPremiumByQuadrature({ location, scale, gamma, interest, horizon }) {
  const change = Math.expm1(-interest * horizon);
  const annuity = interest === 0 ? horizon : -change / interest;
  const start = gamma * scale;
  return scale * annuity * meanSlope(location / scale, Math.min(start, start * (1 + change)), Math.abs(start * change));
}
