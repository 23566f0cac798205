// Generalized Pareto tails for the amounts above a splice point.
import { exp, log } from "../wasm/elementary.js";
import { withLikelihood } from "../wasm/fit-severity.js";
import { estimate, rounded } from "./estimate.js";
import { Observed } from "./observed.js";
import type { Sample } from "./sample.js";
import { fitSample, type SeverityFit } from "./severity.js";

export type TailFit = SeverityFit<"generalizedPareto">;

/** Half the 95% point of χ² with one degree of freedom: the data do not reject a tail this much less likely. */
const PLAUSIBLE = 1.92;

function fitWith(sample: Sample, held: Record<string, number>): TailFit | undefined {
  const fit = fitSample("generalizedPareto", sample, held);
  return typeof fit === "string" ? undefined : (fit as TailFit);
}

/** @param sample The amounts above the splice point, which is its threshold. */
export const likeliestTail = (sample: Sample): TailFit | undefined => fitWith(sample, {});

/** The likeliest tail among those with the observed mean. Near a shape of 1, a small change moves the mean far. */
function tailWithMean(sample: Sample, likeliest: TailFit): TailFit | undefined {
  const { threshold: location, limit } = sample;
  if (limit < Infinity) return undefined;
  const excess = new Observed(sample).layer(location, Infinity).cost;
  const at = (shape: number): { scale: number; shape: number } => ({ scale: excess * (1 - shape), shape });
  const { values } = withLikelihood(sample, (likelihood) =>
    estimate({
      ranges: { shape: { valueAt: (x) => 1 - exp(x), coordinateOf: (shape) => log(1 - shape) } },
      starts: [{ shape: 0.5 }],
      fixed: {},
      logLikelihood: ({ shape }) => likelihood({ type: "generalizedPareto", location, ...at(shape) }),
    }),
  );
  const fit = fitWith(sample, at(values.shape));
  if (!fit) return undefined;
  const warning =
    `The tail was held to the observed mean, which gives it the shape ${rounded(values.shape)}. ` +
    `The likeliest shape is ${rounded(likeliest.severity.shape)}, and the data reject neither.`;
  return { ...fit, aic: fit.aic + 4, warnings: [...fit.warnings, warning] };
}

/**
 * The tails that the data do not reject, in order of preference. An exponential comes before a likeliest tail that
 * ends, since no list can show that larger claims are impossible unless it rejects the exponential.
 */
export function* tailsOf(sample: Sample): Generator<TailFit> {
  const [likeliest, light] = [likeliestTail(sample), fitWith(sample, { shape: 0 })];
  if (!likeliest) return yield* light ? [light] : [];
  const isPlausible = (fit?: TailFit): fit is TailFit =>
    fit !== undefined && fit.logLikelihood >= likeliest.logLikelihood - PLAUSIBLE;
  const { shape } = likeliest.severity;
  if (shape <= 0) return yield isPlausible(light) ? light : likeliest;
  yield likeliest;
  const held = tailWithMean(sample, likeliest);
  if (isPlausible(held)) yield held;
}
