// The rate at which delayed points are seen: ∫ rate(s − y) dF(y) over delays y up to s.
import { ModelError } from "../../model/errors.js";
import { LIMITS } from "../../model/limits.js";
import type { Model } from "../../model/types.js";
import { evaluateTable } from "../../wasm/panels.js";
import { affine, weightedSum } from "../../wasm/vectors.js";
import { edgesBetween } from "../arithmetic.js";
import { DEFAULT_EFFORT } from "../estimate.js";
import { sizeOfModel } from "../laws/index.js";
import { massBelow, tailEdges } from "../measure/measure.js";
import { weightedPanels, weightedTail } from "../measure/reweight.js";
import type { TimeCurve } from "./curves.js";

export function delayedRate(
  rate: TimeCurve,
  delay: Model,
  end: number,
  path: string,
): { at: TimeCurve["at"]; kinks: number[] } {
  const size = sizeOfModel(delay, undefined, path);
  const [measure, zero] = [size.measure(), size.mass(0, DEFAULT_EFFORT).value];
  const atoms = measure.atoms.sorted;
  const fixed = [[0, zero], ...Array.from(atoms.values, (value, i) => [value, atoms.masses[i]])].filter(
    ([value]) => value < end,
  );
  const lags = [...fixed.map(([value]) => value), ...measure.kinks];
  if (lags.length * (rate.breaks.length + 1) > 2 * LIMITS.steps) {
    throw new ModelError(path, delay, `at most ${2 * LIMITS.steps} pairs of a fixed delay and a change of the rate`);
  }

  const spreadAt = (time: number): number => {
    const longest = Math.min(time, measure.highest);
    const edges = edgesBetween(0, longest, [
      ...tailEdges(measure, longest),
      ...rate.breaks.map((change) => time - change),
    ]);
    const panels = weightedPanels(measure, (delays) => rate.at(delays.map((lag) => Math.max(time - lag, 0))), edges);
    return evaluateTable(weightedTail(panels, measure.highest), [0])[0];
  };
  const spread = (times: Float64Array): Float64Array => {
    if (measure.mass === 0) return new Float64Array(times.length);
    return rate.constant === undefined ? times.map(spreadAt) : affine(massBelow(measure, times), rate.constant);
  };
  const at = (times: Float64Array): Float64Array =>
    weightedSum(times.length, fixed.length + 1, (index) => {
      if (index === fixed.length) return [1, spread(times)];
      const [lag, mass] = fixed[index];
      return [
        mass,
        rate.at(times.map((time) => Math.max(time - lag, 0))).map((value, i) => (times[i] < lag ? 0 : value)),
      ];
    });
  return { at, kinks: [0, ...rate.breaks].flatMap((change) => lags.map((lag) => change + lag)) };
}
