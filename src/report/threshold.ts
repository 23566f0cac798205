// A model of the losses from a threshold up underprices any layer that starts lower.
import { belowThresholdWarning, type Cover } from "../fit/experience.js";
import type { Job } from "../jobs/job.js";

/** Every layer on each loss, wherever in a query's terms it stands. */
function coversIn(terms: unknown): Cover[] {
  if (typeof terms !== "object" || terms === null) return [];
  const { type, retention, limit } = terms as Partial<Cover> & { readonly type?: string };
  const own = typeof retention === "number" && type !== "stopLoss" ? [{ retention, limit }] : [];
  return [...own, ...Object.values(terms).flatMap(coversIn)];
}

export function thresholdWarnings({ threshold, queries }: Job): string[] {
  if (!threshold) return [];
  const low = coversIn(queries).filter(({ retention }) => retention < threshold);
  return [...new Set(low.map((cover) => belowThresholdWarning(cover, threshold)))];
}
