// Shots as sources: those since time 0, and those before it that a stationary start remembers.
import { pathTo } from "../../model/errors.js";
import { shapeOf } from "../../model/severity.js";
import type { Cox, ShotNoise } from "../../model/types.js";
import { affine, expOf, tabulated } from "../../wasm/vectors.js";
import { edgesBetween, geometric } from "../arithmetic.js";
import { curveOf, type TimeCurve } from "../time/curves.js";
import { responseOf, scaledResponse, type Response } from "../time/responses.js";
import { depthFor } from "../time/timeline.js";
import { sizesOf, type Sizes, type SizesSpec } from "./sizes.js";
import type { Source } from "./source.js";

export interface Shots {
  readonly end: number;
  /** With ψ. */
  readonly rate: TimeCurve;
  readonly response: Response;
  readonly sizes: Sizes;
  /** The size of the known shot at time 0. */
  readonly initial: number;
  /** What is left at time 0 of the shots before it. */
  readonly past?: Source;
}

export function shotsOf(
  fields: Cox | ShotNoise,
  setting: Pick<SizesSpec, "loading" | "payout" | "resolution" | "path">,
  end: number,
): Shots {
  const { loading, payout, resolution, path } = setting;
  const real = curveOf(fields.rate, end, pathTo(path, "rate"));
  const { psi, gamma } = loading;
  const rate: TimeCurve = {
    ...real,
    constant: real.constant && psi * real.constant,
    at: (times) => affine(real.at(times), psi),
  };
  const response = scaledResponse(
    responseOf(fields.kernel, end, pathTo(path, "kernel")),
    ("scale" in fields && fields.scale) || 1,
  );
  const { decay } = response;
  const timeScale = decay && decay.constant !== 0 ? (times: Float64Array) => expOf(decay.integral(times)) : undefined;
  const sizes = sizesOf({
    severity: fields.shots,
    loading,
    payout,
    timeScale,
    rate: real,
    end,
    resolution,
    path: pathTo(path, "shots"),
  });
  const shots = { end, rate, response, sizes, initial: 0 };
  if (fields.initial !== "stationary") return { ...shots, initial: fields.initial ?? 0 };

  const force = decay?.constant ?? NaN;
  const depth = depthFor(typeof fields.shots === "function" ? 1 : shapeOf(fields.shots).tailIndex);
  const past: Source = {
    anchor: 0,
    direction: -1,
    edges: [0, depth / force],
    rate: rate.at,
    factor: (offsets) => expOf(offsets, -force),
    sizes,
    regular: { rate: rate.constant ?? NaN, force, first: 1, tilt: gamma },
    endless: true,
  };
  return { ...shots, past };
}

/** The shots since time 0, by their lags at the end. @param kinks Further lags at which the factor is not smooth. */
export function recentShots(
  { end, rate, response, sizes }: Shots,
  factor: Source["factor"],
  kinks: readonly number[],
): Source {
  const changes = affine([...rate.breaks, ...sizes.breaks, ...(response.decay?.breaks ?? [])], -1, end);
  // A kernel that is quick next to the horizon must not fall between the nodes.
  const layer = geometric(4 * response.timescale, 4, 3).filter((lag) => lag < end / 8);
  const starts = [0, ...kinks];
  const cuts = [...changes, ...starts.flatMap((start) => [0, ...response.kinks, ...layer].map((lag) => start + lag))];
  return {
    anchor: end,
    direction: -1,
    edges: edgesBetween(0, end, cuts),
    rate: (lags) => rate.at(tabulated(lags.length, (i) => Math.max(end - lags[i], 0))),
    factor,
    sizes,
    endless: false,
  };
}
