// Which severity a model uses: one family if it agrees with the burning costs, and otherwise a splice.
import { total } from "../engine/arithmetic.js";
import { ModelError } from "../model/errors.js";
import { judgeOf, type Judge, type LayerCosts } from "./agreement.js";
import type { SeverityFamily } from "./families.js";
import type { Observed } from "./observed.js";
import { layerCost, recordedFamily, type Recorded } from "./recorded.js";
import { sampleAbove, sampleUpTo } from "./sample.js";
import { rankSample, type SeverityFit, type SeverityRanking } from "./severity.js";
import { splicedFit, splicedLaw, type Splice, type SplicedFit } from "./splice.js";
import { tailsOf } from "./tail.js";

export interface ChoiceOptions {
  /** The family of the model's severity or, with `splice`, of its body. */
  readonly family?: SeverityFamily;
  readonly families?: readonly SeverityFamily[];
  /** The amount above which the tail is a generalized Pareto, or `false` for the first family in the ranking. */
  readonly splice?: number | false;
}

export interface Choice {
  readonly fit: SeverityFit | SplicedFit;
  readonly law: Recorded;
  /** Why, as a sentence. */
  readonly reason: string;
  readonly warnings: readonly string[];
}

// Unless it is asked for, a family is not used if its model would be almost wholly losses that nobody saw.
const LEAST_SHARE = 0.01;
/** Families this near to the best in AIC have some support in the data (Burnham and Anderson). */
const RIVAL_AIC = 7;
/** The shares of the claims that exceed each point that is tried. */
const TAIL_SHARES = [0.3, 0.2, 0.15, 0.1, 0.07, 0.05, 0.03, 0.02, 0.01, 0.005, 0.002, 0.001];
const FEWEST_IN_TAIL = 10;
const FEWEST_IN_GIVEN_TAIL = 3;
/** A tail is fitted to the large claims alone, so it is asked to come nearer to them. */
const WELL_WITHIN = 0.85;
/** Candidates come in order of preference, so a later one must be this much nearer to be taken. */
const CLEARLY_NEARER = 0.85;

type Judged<T> = T & { readonly gap: number };

/** The first that agrees, or else the nearest. Those after one that agrees are never made. */
function firstToAgree<T>(candidates: Iterable<Judged<T>>, enough = 1): Judged<T> | undefined {
  let nearest: Judged<T> | undefined;
  for (const candidate of candidates) {
    if (candidate.gap <= enough) return candidate;
    if (!nearest || candidate.gap < CLEARLY_NEARER * nearest.gap) nearest = candidate;
  }
  return nearest;
}

function named(ranking: SeverityRanking, family?: SeverityFamily): SeverityFit[] {
  const fits = ranking.fits.filter(({ severity }) => severity.type === (family ?? severity.type));
  if (fits.length > 0) return fits;
  const { reason } = ranking.skipped.find((skipped) => skipped.family === family) ?? ranking.skipped[0];
  const [path, value] = family ? ["options.family", family] : ["options.families", ranking.skipped[0].family];
  throw new ModelError(path, value, `a family that can hold the amounts. ${reason}`);
}

const isUsable = (fit: SeverityFit, threshold: number): boolean =>
  fit.identified && recordedFamily(fit.severity, threshold).share >= LEAST_SHARE;

function pointsToTry(observed: Observed): number[] {
  const { count, values } = observed.sample;
  const counts = TAIL_SHARES.map((share) => share * count).filter((claims) => claims >= FEWEST_IN_TAIL);
  // A short list needs up to half of its claims for a tail.
  if (counts.length < 3 && count >= 3 * FEWEST_IN_TAIL) counts.unshift(count / 2);
  const points = counts.map((claims) => observed.roundlyExceededBy(claims, 1.1));
  const highest = values[values.length - FEWEST_IN_GIVEN_TAIL];
  // Ties and limits may leave fewer claims above a point than its share implies.
  return [...new Set(points)].filter(
    (point) => point > values[0] && point < highest && observed.claimsAbove(point) >= FEWEST_IN_TAIL,
  );
}

/** Of a tail, with the claims themselves as its body. */
function costsWith(observed: Observed, { point, tail }: Splice): LayerCosts {
  const law = { model: tail.severity, share: 1 / observed.shareAbove(point) };
  return (from, to) =>
    (from < point ? observed.layer(from, Math.min(to, point)).cost : 0) + layerCost(law, Math.max(from, point), to);
}

/** At each point, the first tail that the data allow to be well within the burning costs, or else the nearest. */
function* tailsAt(observed: Observed, points: readonly number[], judge: Judge): Generator<Judged<Splice>> {
  function* at(point: number): Generator<Judged<Splice>> {
    for (const tail of tailsOf(sampleAbove(observed.sample, point)))
      yield { point, tail, gap: judge(costsWith(observed, { point, tail })) };
  }
  for (const point of points) {
    const best = firstToAgree(at(point), WELL_WITHIN);
    if (best) yield best;
  }
}

function* bodiesFor(
  observed: Observed,
  { point, tail }: Splice,
  judge: Judge,
  { family, families }: ChoiceOptions,
): Generator<Judged<Splice>> {
  const ranking = rankSample(sampleUpTo(observed.sample, point), family ? [family] : families);
  const usable = ranking.fits.filter((fit) => isUsable(fit, observed.sample.threshold));
  const bodies = family ? named(ranking, family) : [...usable, ...(families && usable.length > 0 ? [] : [undefined])];
  for (const body of bodies) {
    const splice = { point, ...(body && { body }), tail };
    const law = { model: splicedLaw(observed, splice), share: 1 };
    yield { ...splice, gap: judge((from, to) => layerCost(law, from, to)) };
  }
}

function bestSplice(
  observed: Observed,
  points: readonly number[],
  judge: Judge,
  options: ChoiceOptions,
): Judged<Splice> | undefined {
  const tail = firstToAgree(tailsAt(observed, points, judge), WELL_WITHIN);
  if (!tail) return undefined;
  // No body can make up for what the tail misses.
  const enough = Math.max(WELL_WITHIN, 1.05 * tail.gap);
  return firstToAgree(bodiesFor(observed, tail, judge, options), enough);
}

function ofSplice(observed: Observed, { point, body, tail }: Splice, reason: string): Choice {
  const fit = splicedFit(observed, { point, ...(body && { body }), tail });
  return { fit, law: { model: fit.severity, share: 1 }, reason, warnings: [] };
}

function givenSplice(observed: Observed, point: number, options: ChoiceOptions): Choice {
  const { values } = observed.sample;
  const highest = values[values.length - FEWEST_IN_GIVEN_TAIL] as number | undefined;
  const fits = point > values[0] && point < (highest ?? 0);
  const splice = fits && bestSplice(observed, [point], judgeOf(observed), options);
  if (splice) return ofSplice(observed, splice, "The splice point was given.");
  const range = highest === undefined ? "" : `: above ${values[0]} and below ${highest}`;
  const allowed = `an amount with some losses below it and ${FEWEST_IN_GIVEN_TAIL} different ones above it${range}`;
  throw new ModelError("options.splice", point, allowed);
}

export function chooseSeverity(observed: Observed, ranking: SeverityRanking, options: ChoiceOptions): Choice {
  const { family, families, splice: point } = options;
  if (typeof point === "number") return givenSplice(observed, point, options);
  const { threshold, exact } = observed.sample;
  const fits = named(ranking, family);
  const usable = fits.filter((fit) => isUsable(fit, threshold));
  const first = usable[0] ?? fits[0];
  const unseen = `over ${100 * (1 - LEAST_SHARE)}% of its losses lie below the threshold`;
  const warnings =
    first === fits[0] ? [] : [`The ${fits[0].severity.type} ranks first, but is not used, since ${unseen}.`];
  const ofFamily = (fit: SeverityFit, reason: string): Choice => ({
    fit,
    law: recordedFamily(fit.severity, threshold),
    reason,
    warnings,
  });
  if (family) return ofFamily(first, "The family was given.");
  if (families || point === false || total(exact.weights) < FEWEST_IN_TAIL)
    return ofFamily(first, "The family was chosen by AIC alone.");

  const judge = judgeOf(observed);
  function* rivals(): Generator<Judged<{ fit: SeverityFit }>> {
    for (const fit of [first, ...usable.slice(1).filter(({ aic }) => aic <= first.aic + RIVAL_AIC)]) {
      const law = recordedFamily(fit.severity, threshold);
      yield { fit, gap: judge((from, to) => layerCost(law, from, to)) };
    }
  }
  const single = firstToAgree(rivals())!;
  const name = `The ${single.fit.severity.type}`;
  if (single.gap <= 1) return ofFamily(single.fit, `${name} is the first family that agrees with the burning costs.`);
  const splice = bestSplice(observed, pointsToTry(observed), judge, options);
  if (!splice || !(splice.gap <= 1 || splice.gap < CLEARLY_NEARER * single.gap))
    return ofFamily(single.fit, `${name} misses some burning costs, but no splice does better.`);
  const how = splice.gap <= 1 ? "does" : "comes nearest";
  return ofSplice(observed, splice, `No leading family agrees with the burning costs, and this splice ${how}.`);
}
