// One simulated path.
import { simulatePath, type Model, type PathPoints } from "../../index.js";

interface Points {
  readonly x: number[];
  readonly y: number[];
}

export interface Path {
  readonly intensity: Points;
  readonly claims: Points;
  readonly catastrophes: number[];
  readonly claimCount: number;
  readonly isThinned: boolean;
  readonly total: number;
}

const MOST_DRAWN_CLAIMS = 2000;

function largestOf({ times, sizes }: PathPoints): Points {
  const least = sizes.length > MOST_DRAWN_CLAIMS ? sizes.toSorted()[sizes.length - MOST_DRAWN_CLAIMS] : 0;
  const large = Uint32Array.from(sizes.keys()).filter((i) => sizes[i] >= least);
  // Claims of one size, as in a count, are thinned evenly.
  const stride = Math.ceil(large.length / MOST_DRAWN_CLAIMS);
  const drawn = [...large.filter((_, rank) => rank % stride === 0)];
  return { x: drawn.map((i) => times[i]), y: drawn.map((i) => sizes[i]) };
}

export function pathOf(model: Model, seed: number): Path {
  const { total, intensity, claims, catastrophes } = simulatePath(model, { seed });
  return {
    intensity: { x: [...intensity.times], y: [...intensity.values] },
    claims: largestOf(claims),
    catastrophes: [...catastrophes.times],
    claimCount: claims.times.length,
    isThinned: claims.times.length > MOST_DRAWN_CLAIMS,
    total,
  };
}
