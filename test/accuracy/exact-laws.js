// Laws with exact answers: sums of gammas of rate 1, each shifted and weighted. A shape of 0 is an atom.
import { gammaP, gammaQ, logGamma } from "shotnoise/numerics";

const NEGLIGIBLE = 1e-30;

export class ExactLaw {
  /** @param terms Triples of mass, shape and shift. */
  constructor(terms) {
    const merged = new Map();
    for (const [mass, shape, shift] of terms) {
      const key = `${shape.toFixed(9)} ${shift.toFixed(7)}`;
      if (merged.has(key)) merged.get(key)[0] += mass;
      else if (Math.abs(mass) > NEGLIGIBLE) merged.set(key, [mass, shape, shift]);
    }
    this.terms = [...merged.values()];
  }

  plus({ terms }) {
    return new ExactLaw(this.terms.flatMap(([p, a, s]) => terms.map(([q, b, t]) => [p * q, a + b, s + t])));
  }

  /** The sum of a number of draws, whose probabilities are `counts`. */
  compound(counts) {
    let power = atom(0);
    const terms = counts.flatMap((chance, count) => {
      if (count > 0) power = power.plus(this);
      return power.terms.map(([mass, shape, shift]) => [chance * mass, shape, shift]);
    });
    return new ExactLaw(terms);
  }

  /** Σ mass·f, and what rounding leaves of it where masses of either sign cancel. */
  sum(f) {
    let [value, size] = [0, 0];
    for (const [mass, shape, shift] of this.terms) {
      const term = mass * f(shape, shift);
      [value, size] = [value + term, size + Math.abs(term)];
    }
    return { value, slack: 2e-12 * size };
  }

  survival(x) {
    return this.sum((shape, shift) => (x < shift * (1 - 1e-12) ? 1 : shape && gammaQ(shape, Math.max(x - shift, 0))));
  }

  cdf(x) {
    return this.sum((shape, shift) =>
      x < shift * (1 - 1e-12) ? 0 : shape ? gammaP(shape, Math.max(x - shift, 0)) : 1,
    );
  }

  /** E[(S − x)₊] */
  excess(x) {
    const result = this.sum((shape, shift) => {
      const y = x - shift;
      return y <= 0 ? shape - y : shape && shape * gammaQ(shape + 1, y) - y * gammaQ(shape, y);
    });
    return { ...result, slack: 30 * result.slack };
  }
}

export const atom = (value) => new ExactLaw([[1, 0, value]]);
export const gammaLaw = (shape) => new ExactLaw([[1, shape, 0]]);
export const blend = (weights, laws) =>
  new ExactLaw(laws.flatMap(({ terms }, i) => terms.map(([mass, shape, shift]) => [weights[i] * mass, shape, shift])));

/** An exponential claim up to a limit: the exponential, less its part past the limit, plus an atom there. */
export const limitedExponential = (limit) =>
  new ExactLaw([
    [1, 1, 0],
    [-Math.exp(-limit), 1, limit],
    [Math.exp(-limit), 0, limit],
  ]);

/** (S − retention)₊ of a sum of exponentials: each phase that ends before the retention is lost. */
export const excessOver = ({ terms }, retention) =>
  new ExactLaw(
    terms.flatMap(([mass, shape]) => [
      [shape ? mass * gammaP(shape, retention) : mass, 0, 0],
      ...poissonCounts(retention, shape).map((chance, ended) => [mass * chance, shape - ended, 0]),
    ]),
  );

function countsFrom(logMass, mean, length = Infinity) {
  const masses = [];
  while (masses.length < length && (masses.length <= mean || masses.at(-1) > NEGLIGIBLE || length < Infinity))
    masses.push(Math.exp(logMass(masses.length)));
  return masses;
}

export const poissonCounts = (mean, length) =>
  countsFrom((n) => n * Math.log(mean) - mean - logGamma(n + 1), mean, length);

export const negativeBinomialCounts = (mean, shape) =>
  countsFrom(
    (n) =>
      logGamma(n + shape) -
      logGamma(shape) -
      logGamma(n + 1) -
      shape * Math.log1p(mean / shape) -
      n * Math.log1p(shape / mean),
    mean,
  );

export const binomialCounts = (size, p) =>
  countsFrom(
    (n) =>
      logGamma(size + 1) - logGamma(n + 1) - logGamma(size - n + 1) + n * Math.log(p) + (size - n) * Math.log1p(-p),
    0,
    size + 1,
  );

/** A Poisson sum of whole losses, by Panjer's recursion up to `end`. */
export function tableLaw(losses, rates, end) {
  const masses = new Float64Array(end + 1);
  const weights = rates.map((rate, i) => rate * losses[i]);
  masses[0] = Math.exp(-rates.reduce((a, b) => a + b));
  for (let x = 1; x <= end; x++) {
    let sum = 0;
    for (let i = 0; i < losses.length; i++) if (losses[i] <= x) sum += weights[i] * masses[x - losses[i]];
    masses[x] = sum / x;
  }
  const [tails, areas] = [new Float64Array(end + 1), new Float64Array(end + 2)];
  for (let x = 0, below = 0; x <= end; x++) areas[x + 1] = areas[x] + (tails[x] = 1 - (below += masses[x]));
  const [mean, whole] = [weights.reduce((a, b) => a + b), (x) => Math.floor(x * (1 + 1e-12))];
  const tailAt = (x) => (x < 0 ? 1 : tails[whole(x)]);
  return {
    survival: (x) => ({ value: tailAt(x), slack: 1e-12 }),
    cdf: (x) => ({ value: 1 - tailAt(x), slack: 1e-12 }),
    excess: (x) => ({ value: mean - areas[whole(x)] - (x - whole(x)) * tailAt(x), slack: 1e-12 * (x + mean) }),
  };
}
