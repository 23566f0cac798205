// The same form of model, fitted to other losses.
import { aggregateClaims } from "../model/index.js";
import type { AggregateClaims } from "../model/types.js";
import { arrivalsAt } from "./frequency.js";
import type { Fitted } from "./losses.js";
import { Observed } from "./observed.js";
import { recordedFamily, type Recorded } from "./recorded.js";
import { sampleAbove, sampleUpTo, type Sample } from "./sample.js";
import { refitSample } from "./severity.js";
import { splicedLaw, type Splice } from "./splice.js";
import { likeliestTail } from "./tail.js";

/** The tail's shape is free, even where the fit held it: that the claims allowed this is itself in doubt. */
function respliced({ point, body }: Splice, sample: Sample): Recorded | undefined {
  const { values } = sample.exact;
  if (!(values[0] < point && values[values.length - 1] > point)) return undefined;
  const tail = likeliestTail(sampleAbove(sample, point));
  const newBody = body && refitSample(body, sampleUpTo(sample, point));
  return tail && { model: splicedLaw(new Observed(sample), { point, body: newBody, tail }), share: 1 };
}

/**
 * Undefined if the form cannot hold the sample.
 * @param factors What the fitted rate, and the shape of any mixing, are multiplied by.
 */
export function refitted(
  { fit: { severityFit }, listing: { frequency } }: Fitted,
  sample: Sample,
  factors: { readonly rate: number; readonly shape: number },
): AggregateClaims | undefined {
  const single = severityFit.splice ? undefined : refitSample(severityFit, sample);
  const law = severityFit.splice
    ? respliced(severityFit.splice, sample)
    : single && recordedFamily(single.severity, sample.threshold);
  if (!law) return undefined;
  const arrivals = arrivalsAt((factors.rate * frequency.rate) / law.share, frequency, factors.shape);
  return aggregateClaims({ arrivals, severity: law.model, horizon: 1 });
}
