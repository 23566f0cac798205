// ∫ g(P(X > x)) dx for a smooth g, on panels whose nodes are read off the law's curve all at once.
import { clamp, edgesBetween, evenlySpaced, geometric, power, total } from "../engine/arithmetic.js";
import { roughest, type Effort, type Estimate, type Method } from "../engine/estimate.js";
import { roughly, type Law } from "../engine/laws/law.js";
import { levelAbove } from "../engine/laws/tabulated.js";
import { NO_ATOMS, type Atoms } from "../engine/measure/atoms.js";
import { subdivide, type Panel } from "../engine/mesh.js";
import type { Shape } from "../model/severities/family.js";
import { concatenated, filled } from "../wasm/vectors.js";
import { distorted, isSteepAtOne, type Distortion } from "./distortion.js";
import { remainderAfter, type TailPoint } from "./far-tail.js";

// The functions that are sampled.
const [DISTORTED, INHERITED, TAIL, TAIL_ERROR, BIAS] = [0, 1, 2, 3, 4];
/** A tail below this may have underflowed. */
const UNDERFLOW = 1e-300;
/** The march ends here, which leaves room to extrapolate. */
const [LAST_TAIL, LAST_AMOUNT] = [1e-200, 1e280];
/** Each atom up to this many gets a panel of its own. */
const MOST_EDGES = 20_000;
/** A table's staircase is sampled on this many panels in each stretch, and gives about this relative error. */
const [TABLE_PANELS, TABLE_AIM] = [48, 1e-6];
/** Its steps are smoothed over, so its tail is asked for to this many times the error wanted of the integral. */
const TABLE_SLACK = 300;
/** As a share of the tail. */
const LARGE_STEP = 0.01;
const FEWEST_POINTS = 4;
const TAILS = geometric(1e-2, 1e-2, 145);

/** An integral over a stretch of amounts, beside that of the plain tail. */
interface Part {
  readonly value: number;
  readonly error: number;
  readonly plain: number;
  readonly plainError: number;
}

class TailQuadrature {
  method: Method = "closedForm";
  readonly aim: number;

  constructor(
    private readonly law: Law,
    private readonly distortion: Distortion,
    private readonly effort: Effort,
  ) {
    this.aim = law.isTable && effort.enough > effort.aim ? Math.max(effort.aim, TABLE_AIM) : effort.aim;
  }

  /** A stretch needs digits only in proportion to its share of the whole, and none where g of the tail is too small. */
  effortFor(allowed: number, width: number, expected: number): Effort {
    const slack = this.law.isTable ? TABLE_SLACK : 1;
    const aim = clamp((slack * allowed) / expected, 0.1 * slack * this.aim, this.law.isTable ? 1e-2 : 1e-3);
    const unseen = TAILS[distorted(this.distortion, TAILS).findIndex((g) => g * width <= allowed)] ?? UNDERFLOW;
    // No lattice resolves the tail next to a step, and the integral does not need it to.
    const enough = this.law.isTable ? 1 : Math.max(aim, this.effort.enough);
    return { ...this.effort, aim, enough, scale: undefined, leastTail: Math.min(unseen / aim, 1) };
  }

  /** A curve gives neighbours their largest error. Around a table's large step, they are read in halves to confine it. */
  private tailsAt(xs: Float64Array, effort: Effort): [tails: Float64Array, errors: Float64Array] {
    const { survival, error, errors = filled(xs.length, error), method } = this.law.curve(xs, effort, true);
    this.method = roughest(this.method, method);
    const isSpoilt = (own: number, i: number): boolean =>
      own > LARGE_STEP * survival[i] && own > (effort.leastTail ?? 0);
    if (!this.law.isTable || xs.length <= FEWEST_POINTS || !errors.some(isSpoilt)) return [survival, errors];
    const middle = Math.floor(xs.length / 2);
    const [left, right] = [xs.subarray(0, middle), xs.subarray(middle)].map((half) => this.tailsAt(half, effort));
    return [concatenated([left[0], right[0]]), concatenated([left[1], right[1]])];
  }

  private sample(xs: Float64Array, effort: Effort): Float64Array[] {
    const { law, distortion } = this;
    const [survival, errors] = this.tailsAt(xs, effort);
    const [rests, margins] = [survival.map((tail) => 1 - tail), errors.map((own) => own + UNDERFLOW)];
    for (let i = 0; isSteepAtOne(distortion) && rests[i] < 1e-3; i++) {
      const lower = law.probability(xs[i], false, { ...effort, leastTail: UNDERFLOW });
      [rests[i], margins[i]] = [lower.value, lower.error + UNDERFLOW];
    }
    const [low, middle, high] = [-1, 0, 1].map((side) =>
      distorted(
        distortion,
        survival.map((tail, i) => tail + side * margins[i]),
        rests.map((rest, i) => rest - side * margins[i]),
      ),
    );
    // Past the aim, a table's error is that of a step which was smoothed, and acts only through the curvature of g.
    const shares = survival.map((tail, i) => (law.isTable ? Math.min((effort.aim * tail) / margins[i], 1) : 1));
    const inherited = middle.map((g, i) => shares[i] * Math.max(high[i] - g, g - low[i]));
    const bias = middle.map((g, i) => (1 - shares[i]) * Math.abs((high[i] + low[i]) / 2 - g));
    return [middle, inherited, survival, errors, bias];
  }

  /** A law that is all atoms has a flat tail between them. Undefined if they are not all listed. */
  private overSteps(edges: readonly number[], atoms: Atoms, effort: Effort): Part | undefined {
    const middles = Float64Array.from(edges.slice(1), (edge, i) => (edges[i] + edge) / 2);
    const sampled = this.sample(middles, effort);
    const [low, high] = [edges[0], edges[edges.length - 1] * (1 - 1e-9)];
    const [first, last] = [low, high].map((x) => this.law.probability(x, true, effort));
    const unlisted = Math.abs(first.value - last.value - (atoms.above(low) - atoms.above(high)));
    if (unlisted > 10 * (first.error + last.error) + effort.aim * first.value) return undefined;
    const [value, error, plain, plainError] = sampled.map((f) => total(f.map((y, i) => y * (edges[i + 1] - edges[i]))));
    return { value, error: error + 1e-14 * value, plain, plainError };
  }

  /** @param allowed The absolute error to aim at. */
  over(low: number, high: number, cuts: readonly number[], allowed: number, effort: Effort): Part {
    const { law } = this;
    const hasAtoms = !law.isTable && law.atomsEnd > low;
    const atoms = hasAtoms ? law.atoms(Math.min(high, law.atomsEnd), effort) : NO_ATOMS;
    const steps = atoms.sorted.values.filter((value) => value > low && value < high);
    const stepped = law.discrete && !law.isTable && this.overSteps(edgesBetween(low, high, steps), atoms, effort);
    if (stepped) return stepped;

    const isRough = law.isTable || steps.length > MOST_EDGES;
    const extra = isRough ? evenlySpaced(low, (high - low) / TABLE_PANELS, TABLE_PANELS) : steps;
    const ownError = (panel: Panel): number => panel.residual(DISTORTED) * panel.width;
    const panels = subdivide(
      edgesBetween(low, high, [...cuts, ...law.kinks, ...extra]),
      (xs) => this.sample(xs, effort),
      (panel) => {
        const isNoise = !isRough && panel.residual(DISTORTED) <= 2 * panel.peak(INHERITED);
        if (isNoise || !(ownError(panel) > 0.1 * allowed) || panel.resolves(DISTORTED, 1e-14)) return undefined;
        return panel.low === law.lowest ? panel.cutsToward(panel.low, 3) : panel.halves();
      },
    );
    const sum = (f: (panel: Panel) => number): number => total(panels.map(f));
    // A lattice keeps the mean, so what it moves across one step of a staircase comes back at the next. Such errors
    // have either sign, and add in squares.
    const gathered = (f: (panel: Panel) => number): number =>
      isRough ? Math.sqrt(sum((panel) => power(f(panel), 2))) : sum(f);
    const inherited = (f: number): number => (law.isTable ? gathered : sum)((panel) => Math.abs(panel.integral(f)));
    const value = sum((panel) => panel.integral(DISTORTED));
    return {
      value,
      error: gathered(ownError) + inherited(INHERITED) + sum((panel) => panel.integral(BIAS)) + 1e-14 * value,
      plain: sum((panel) => panel.integral(TAIL)),
      plainError: gathered((panel) => panel.residual(TAIL) * panel.width) + inherited(TAIL_ERROR),
    };
  }
}

/** The integral must converge, as far as the tail index tells. */
export function integrateDistorted(law: Law, shape: Shape, distortion: Distortion, effort: Effort): Estimate {
  const { lowest, highest } = law;
  const pointAt = (x: number, own: Effort): TailPoint => {
    const { value, error } = law.probability(x, true, own);
    return { x, tail: value, error: error + UNDERFLOW };
  };
  const start = pointAt(lowest, roughly(effort, 1e-3));
  if (start.tail === 0) return { value: lowest, error: 0, method: "closedForm" };
  const [median, far] = [0.5, 0.05].map((share) => Math.min(levelAbove(law, share * start.tail, effort), highest));
  // Stretches widen from the median, in units of the law's own spread, so that no narrow rise falls between nodes.
  const spread = Math.max(far - median, 1e-3 * (median - lowest)) || 1e-3 * lowest || Math.min(highest, 1);
  const ratio = shape.tailIndex < Infinity ? 4 : 2;
  const weightOf = (tail: number): number => distorted(distortion, [tail])[0];

  const quadrature = new TailQuadrature(law, distortion, effort);
  const least = Math.max(weightOf(start.tail / 2) * (median - lowest), weightOf(start.tail / 20) * (far - lowest));
  const mean = law.cumulant(1, effort);
  const sum = { value: lowest, error: 0, plain: lowest, plainError: 0 };
  let [before, best, misses] = [start, { value: 0, error: Infinity }, 0];
  for (let gap = spread; misses < 3; gap *= ratio) {
    const [low, high] = [before.x, Math.min(median + gap, highest)];
    if (!(high > low)) continue;
    const allowed = 0.1 * quadrature.aim * Math.max(sum.value, least, effort.scale ?? 0);
    const own = quadrature.effortFor(allowed, high - low, weightOf(before.tail + before.error) * (high - low));
    const cuts = before === start ? [median, ...geometric(spread, 3, 8).map((gap) => median - gap)] : [];
    const part = quadrature.over(low, high, cuts, allowed, own);
    for (const key of ["value", "error", "plain", "plainError"] as const) sum[key] += part[key];
    if (high === highest) {
      if (sum.error <= best.error || Math.abs(sum.value - best.value) > sum.error + best.error) best = sum;
      break;
    }

    const last = pointAt(high, own);
    const flat = { value: 0, error: weightOf(last.tail + last.error) * (highest - high) };
    const falling = before === start ? flat : remainderAfter(distortion, before, last, shape);
    const rest = falling.error < flat.error ? falling : flat;
    // A remote component shows in the mean before it shows in the tail, and g gives it at least as much weight.
    const unseen = mean.value - mean.error - sum.plain - 3 * sum.plainError - rest.value - rest.error;
    const open = rest.error + (unseen > 0 && unseen < Infinity ? unseen : 0);
    const isLost = last.tail <= last.error;
    misses = sum.error + open < best.error ? 0 : misses + Number(isLost || sum.error > best.error);
    if (misses === 0 || best.error === Infinity) best = { value: sum.value + rest.value, error: sum.error + open };
    // A tail that needs no inversion costs little, so it is followed to the last digit.
    const isDone = open <= (quadrature.method === "closedForm" ? 1e-7 * allowed : Math.max(allowed, 0.1 * sum.error));
    if (isDone || last.tail + last.error < LAST_TAIL || high > LAST_AMOUNT) break;
    before = last;
  }
  const method = roughest(quadrature.method, "quadrature");
  return { value: best.value, error: best.error, method, scale: effort.scale };
}
