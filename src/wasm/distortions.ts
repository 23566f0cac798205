import { withCore } from "./core.js";

export const DISTORTION_TYPES = ["wang", "proportionalHazard", "dual", "tvar", "costOfCapital"] as const;

interface Distortion {
  readonly type: (typeof DISTORTION_TYPES)[number];
  readonly parameter: number;
  readonly degrees?: number;
}

/** g at each tail, or g′ if `slopes`. */
export function distortTails(
  { type, parameter, degrees = 0 }: Distortion,
  slopes: boolean,
  tails: ArrayLike<number>,
  rests?: ArrayLike<number>,
): Float64Array {
  return withCore((core, heap) => {
    const [kind, values] = [DISTORTION_TYPES.indexOf(type), heap.put(tails)];
    core.distortTails(kind, parameter, degrees, +slopes, values, rests ? heap.put(rests) : 0, tails.length);
    return heap.keep(values, tails.length);
  });
}
