// Ruin by a horizon, for Poisson claims: one Fourier series in capital and time together, or else Seal's formula.
import type { Complexes } from "../../wasm/complex.js";
import { exp } from "../../wasm/elementary.js";
import { capitalAxis, ruinSeries, timeAxis, type Axis, type Period } from "../../wasm/ruin.js";
import { sumBromwich, type Series } from "../../wasm/transform.js";
import { cached, clamp, once, rungAbove } from "../arithmetic.js";
import { POISSON } from "../drivers/driver.js";
import { ACCEPTED, better, DEFAULT_EFFORT, meets, SMALLEST_TAIL, type Effort, type Estimate } from "../estimate.js";
import { whole } from "../inversion/component.js";
import { Compound } from "../inversion/compound.js";
import { unresolvedOscillation } from "../inversion/oscillation.js";
import { truncationOf } from "../inversion/series.js";
import { windowOf } from "../inversion/window.js";
import { costOfJumps, errorsOfJumps, exponent, type Jumps } from "../measure/jumps.js";
import { ruinWithNoCapital, sealRuin } from "./seal.js";
import { claimsInLayer, type RuinCurve, type Surplus } from "./surplus.js";

// Two dampings multiply the rounding error. Each longer period costs four times as much, and keeps two more digits.
const PERIODS: readonly Period[] = [
  { periods: 4, damping: 27 },
  { periods: 8, damping: 36 },
  { periods: 16, damping: 42 },
];
const TERMS_A_SPAN = 24;
// The nanoseconds of one pair of terms, and the evaluations of the exponent that a root takes.
const [PAIR_COST, ROOT_COST] = [8, 8];
// The nanoseconds that one rung may take: where Seal's formula is a short sum, elsewhere, and at the very most.
const [QUICK, USUAL, PATIENT] = [1.5e7, 1.5e8, 2e9];

interface Reading extends Estimate {
  /** The errors that more terms in capital and in time would lessen, and that which only another period would. */
  readonly parts: readonly [capital: number, time: number, floor: number];
}

function sumOf(series: Series, { periods, damping }: Period): Record<"value" | "slope" | "error" | "rounding", number> {
  const sums = sumBromwich(series, damping, (2 * Math.PI) / periods, 1);
  const factor = 2 * exp(damping / periods);
  const steepness = (0.1 * truncationOf(sums[3], sums[4], sums[5])) / series.re.length;
  return {
    value: factor * sums[0],
    slope: (factor * sums[3]) / periods,
    error: factor * (truncationOf(sums[0], sums[1], sums[2]) + steepness),
    rounding: factor * 2 * Number.EPSILON * sums[6],
  };
}

const hasKinks = ({ claims }: Surplus): boolean => claims.atoms.count > 0 || claims.kinks.some((kink) => kink > 0);

class DoubleSeries {
  private readonly premiums: number;
  /** Those of the whole horizon. */
  private readonly jumps: Jumps;
  private readonly compound = once(() => new Compound([{ driver: POISSON, jumps: [this.jumps] }]));
  private readonly roots = new Map<string, Axis | undefined>();

  constructor(
    private readonly surplus: Surplus,
    private readonly horizon: number,
  ) {
    this.premiums = surplus.premiumRate * horizon;
    this.jumps = surplus.jumps.map((term) => ({ ...term, weight: term.weight * horizon }));
  }

  costOf([count, length]: readonly number[]): number {
    return PAIR_COST * count * length + (count + ROOT_COST * length) * costOfJumps(this.jumps);
  }

  /** A total near a lattice makes ruin come in waves, which a series that stops short of them does not show. */
  private hiddenWaves(capital: number, bandwidth: number, slope: number): number {
    const end = capital + this.premiums;
    const window = windowOf(this.compound(), end, DEFAULT_EFFORT);
    if (typeof window === "number") return 0;
    const { share, frequency } = unresolvedOscillation(whole(this.compound()), window, end, bandwidth);
    return (share * Math.abs(slope)) / frequency;
  }

  /** Amounts are in units of the horizon's premiums. */
  read(capital: number, period: Period, [count, length]: readonly number[]): Reading | undefined {
    const { surplus, premiums, horizon } = this;
    const { claims } = surplus;
    // A claim above the capital and all the premiums ruins whatever its size.
    const cap = 2 * rungAbove(capital + premiums, premiums);
    const at = (z: Complexes): Complexes => exponent(this.jumps, z.times(1 / premiums), cap);
    const times = cached(this.roots, `${cap} ${period.periods} ${length}`, () => timeAxis(at, 1, length, period));
    if (!times) return undefined;
    const limited = hasKinks(surplus) ? claimsInLayer(claims, 0, capital) : undefined;
    const level = limited && (limited.value * horizon) / premiums;
    const capitals = capitalAxis(at, capital / premiums, count, period);
    const [inCapital, inTime] = ruinSeries(capitals, times, period, level).map((series) => sumOf(series, period));
    const value = clamp(inCapital.value, 0, 1);
    const [relative, absolute] = errorsOfJumps(this.jumps, cap);
    const inherited = (relative + absolute) * (value + Math.abs(inCapital.slope) + Math.abs(inTime.slope));
    const floor =
      inCapital.rounding + 2 * exp(-period.damping) + inherited + (limited?.error ?? 0) / surplus.premiumRate;
    const bandwidths = [count / capital, length / premiums].map((terms) => (1.2 * Math.PI * terms) / period.periods);
    const waves = this.hiddenWaves(capital, Math.min(...bandwidths), inTime.slope / premiums);
    const [ofCapital, ofTime] = bandwidths[0] < bandwidths[1] ? [waves, 0] : [0, waves];
    const parts = [inCapital.error + ofCapital, inTime.error + ofTime, floor] as const;
    const error = parts[0] + parts[1] + floor;
    if (!(error < Infinity)) return undefined;
    return { value, error, method: "transform", parts };
  }

  /** Lessens the largest part of the error, until the aim is met or the next rung costs more than `worth`. */
  solve(
    capital: number,
    { aim, leastTail: scale = SMALLEST_TAIL }: Effort,
    worth: (best: Estimate) => number,
  ): Estimate | undefined {
    let [index, terms] = [0, [0, 1].map(() => TERMS_A_SPAN * PERIODS[0].periods)];
    let best: Estimate | undefined;
    while (!best || (!meets(best, aim) && this.costOf(terms) <= worth(best))) {
      const reading = this.read(capital, PERIODS[index], terms);
      if (!reading) break;
      const gap = best ? Math.abs(best.value - reading.value) : 0;
      best = {
        ...(best && gap > best.error + reading.error ? { ...reading, error: gap } : better(best, reading)),
        scale,
      };
      const [ofCapital, ofTime, floor] = reading.parts;
      const largest = Math.max(ofCapital, ofTime);
      if (largest > 10 * floor) terms = terms.map((count, i) => (reading.parts[i] > largest / 4 ? 2 * count : count));
      else if (++index < PERIODS.length) terms = terms.map((count) => 2 * count);
      else break;
    }
    return best;
  }
}

const UNKNOWN: Estimate = { value: NaN, error: Infinity, method: "transform" };

export function finiteRuin(surplus: Surplus, horizon: number): RuinCurve {
  const series = new DoubleSeries(surplus, horizon);
  // With kinks, each of its hundreds of densities takes milliseconds.
  const isSealSlow = surplus.claims.mass > 0 && hasKinks(surplus);
  const worth = surplus.claims.mass === 0 && surplus.claims.atoms.areFew ? QUICK : USUAL;
  const ruinAt = (capital: number, effort: Effort): Estimate => {
    if (capital === 0) return ruinWithNoCapital(surplus, horizon, effort);
    const quick = effort.route === "lattice" ? undefined : series.solve(capital, effort, () => worth);
    if (quick && meets(quick, isSealSlow ? effort.enough : effort.aim)) return quick;
    const bySeal = sealRuin(surplus, capital, horizon, effort);
    const best = bySeal ? better(quick, bySeal) : quick;
    // Only a promise, or a result that would be refused, is worth seconds.
    const needed = effort.enough > effort.aim ? Math.max(effort.enough, ACCEPTED / 2) : effort.aim;
    if (best && meets(best, needed)) return best;
    const slow = series.solve(capital, effort, (ruin) => (meets(ruin, needed) ? 0 : PATIENT));
    return slow ? better(best, slow) : (best ?? UNKNOWN);
  };
  return (capitals, effort) => Array.from(capitals, (capital) => ruinAt(capital, effort));
}
