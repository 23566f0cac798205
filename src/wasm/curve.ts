import { withCore } from "./core.js";

type Columns<Name extends string> = Readonly<Record<Name, Float64Array>>;

/** Clears the rounding out of a curve, in place, and adds its distribution function. */
export function tidyCurve({
  survival,
  density,
}: Columns<"survival" | "density">): Columns<"cdf" | "survival" | "density"> {
  return withCore((core, heap) => {
    const [tails, densities, cdf] = [heap.put(survival), heap.put(density), heap.reserve(survival.length)];
    core.tidyCurve(tails, densities, survival.length, cdf);
    return {
      cdf: heap.take(cdf, survival.length),
      survival: heap.copyTo(tails, survival),
      density: heap.copyTo(densities, density),
    };
  });
}
