// How much was at risk in each year, against the year that is priced.
import { ModelError } from "../model/errors.js";
import { entriesOf, type Series } from "./series.js";

export interface ExposureOptions {
  /** For each calendar year, anything in proportion to the number of losses to expect, such as the policies in force. */
  readonly exposures?: Series;
  /** That of the year that is priced. By default, that of the last year in `exposures`. */
  readonly exposure?: number;
}

export interface Exposure {
  readonly priced: number;
  /** The mean exposure between two times, as a multiple of `priced`. */
  between(start: number, end: number): number;
}

// A period that ends on a date may reach this far into the next year, because of leap years.
const SLIVER = 0.002;

export function exposureOf({ exposures, exposure }: ExposureOptions): Exposure | undefined {
  if (exposures === undefined) {
    if (exposure === undefined) return undefined;
    throw new ModelError("options.exposure", exposure, "nothing, unless the exposures of past years are given too");
  }
  const entries = entriesOf(exposures, "options.exposures");
  const byYear = new Map<number, number>();
  for (const { name, time, value } of entries) {
    if (byYear.has(Math.floor(time))) throw new ModelError("options.exposures", name, "one exposure for each year");
    byYear.set(Math.floor(time), value);
  }
  const priced = exposure ?? entries[entries.length - 1].value;
  return {
    priced,
    between(start, end) {
      let [sum, length] = [0, 0];
      for (let year = Math.floor(start); year < end; year++) {
        const [overlap, value] = [Math.min(end, year + 1) - Math.max(start, year), byYear.get(year)];
        if (value !== undefined) [sum, length] = [sum + overlap * value, length + overlap];
        else if (overlap > SLIVER)
          throw new ModelError(
            "options.exposures",
            exposures,
            `an exposure for every year observed, and ${year} has none`,
          );
      }
      return length > 0 ? sum / length / priced : 1;
    },
  };
}
