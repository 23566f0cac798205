import { withCore } from "./core.js";

type Columns<Name extends string> = Readonly<Record<Name, Float64Array>>;

// Short enough to stay in cache.
const CHUNK = 2048;

/** Clears the rounding out of a curve, in place, and adds its distribution function. */
export function tidyCurve({
  survival,
  density,
}: Columns<"survival" | "density">): Columns<"cdf" | "survival" | "density"> {
  const cdf = new Float64Array(survival.length);
  withCore((core, heap) => {
    const pointers = [heap.reserve(CHUNK), heap.reserve(CHUNK), heap.reserve(CHUNK)] as const;
    for (let done = 0; done < cdf.length; done += CHUNK) {
      const chunks = [survival, density, cdf].map((column) => column.subarray(done, done + CHUNK));
      heap.write(pointers[0], chunks[0]);
      heap.write(pointers[1], chunks[1]);
      core.tidyCurve(...pointers, chunks[0].length, survival[done - 1] ?? 1);
      chunks.forEach((chunk, i) => heap.copyTo(pointers[i], chunk));
    }
  });
  return { cdf, survival, density };
}
