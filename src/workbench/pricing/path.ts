// One simulated path, on a single axis of time.
import { simulatePath, type Model, type PathPoints } from "../../index.js";

export interface Path {
  readonly times: number[];
  readonly intensity: (number | null)[];
  readonly claims: (number | null)[];
  readonly catastrophes: number[];
  readonly claimCount: number;
  readonly isThinned: boolean;
  readonly total: number;
}

const MOST_DRAWN_CLAIMS = 2000;

function largestOf({ times, sizes }: PathPoints): [time: number, size: number][] {
  const least = sizes.length > MOST_DRAWN_CLAIMS ? sizes.toSorted()[sizes.length - MOST_DRAWN_CLAIMS] : 0;
  const large = Uint32Array.from(sizes.keys()).filter((i) => sizes[i] >= least);
  // Claims of one size, as in a count, are thinned evenly.
  const stride = Math.ceil(large.length / MOST_DRAWN_CLAIMS);
  return Array.from(
    large.filter((_, rank) => rank % stride === 0),
    (i) => [times[i], sizes[i]],
  );
}

export function pathOf(model: Model, seed: number): Path {
  const { total, intensity, claims, catastrophes } = simulatePath(model, { seed });
  const points = [
    ...Array.from(intensity.times, (time, i) => [time, intensity.values[i], null] as const),
    ...largestOf(claims).map(([time, size]) => [time, null, size] as const),
  ].sort((a, b) => a[0] - b[0]);
  return {
    times: points.map((point) => point[0]),
    intensity: points.map((point) => point[1]),
    claims: points.map((point) => point[2]),
    catastrophes: [...catastrophes.times],
    claimCount: claims.times.length,
    isThinned: claims.times.length > MOST_DRAWN_CLAIMS,
    total,
  };
}
