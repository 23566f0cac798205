// Sizes that change within a panel, as a few fixed measures with weights that are polynomials in time.
import { lagrangeBases, ORDER, panelNodes } from "../../wasm/panels.js";
import { affine } from "../../wasm/vectors.js";
import { once } from "../arithmetic.js";
import { remembered } from "../cache.js";
import { typicalSize, type Measure } from "../measure/measure.js";
import type { Panel } from "../mesh.js";
import { timesOf, type Source } from "./source.js";
import { FIRST_PROBE, RATE, type Probes } from "./time-panels.js";

export interface Slice {
  readonly measure: Measure;
  /** The rate of points from this measure, at the panel's nodes. */
  readonly rates: Float64Array;
}

const PROBE_SIZES = [0, 0.25, 1, 4, 16, 32];
const PROBES = PROBE_SIZES.length + 2;
// Above the rounding of a reweighted tail.
const TOLERANCE = 2e-11;

const measuresAt = (source: Source, offsets: Float64Array): Measure[] =>
  Array.from(timesOf(source, offsets), source.sizes.at);

export const measuresAtNodes = (source: Source, { low, high }: Panel): Measure[] =>
  measuresAt(source, panelNodes([low, high]));

/** Whether a probe's coefficient of this size matters. A far tail may be lost in the rounding of the mass. */
function matters(panel: Panel, probe: number, size: number): boolean {
  const floor = probe < PROBE_SIZES.length ? 1e-14 * panel.peak(FIRST_PROBE) : 0;
  return size > TOLERANCE * panel.peak(FIRST_PROBE + probe) + floor;
}

/** The tail at a few sizes, and the mass and mean of the atoms, unless the sizes never change. */
export function probesOf(source: Source): Probes | undefined {
  if (source.sizes.base && !source.sizes.tilt) return undefined;
  const sizes = once(() =>
    affine(PROBE_SIZES, typicalSize(measuresAt(source, panelNodes(source.edges.slice(0, 2)))[1])),
  );
  return {
    sample(offsets) {
      const probes = Array.from({ length: PROBES }, () => new Float64Array(offsets.length));
      measuresAt(source, offsets).forEach((measure, i) => {
        const tails = measure.mass > 0 ? measure.tail(sizes()) : PROBE_SIZES.map(() => 0);
        [...tails, measure.atoms.mass, measure.atoms.moment(1)].forEach((value, probe) => (probes[probe][i] = value));
      });
      return probes;
    },
    resolved: (panel) =>
      Array.from({ length: PROBES }).every((_, probe) => {
        // A kink that moves past a probe's size is not worth following down to rounding.
        const slack = Math.min(1e3, (source.edges[source.edges.length - 1] - source.edges[0]) / panel.width);
        return !matters(
          panel,
          probe,
          panel.residual(FIRST_PROBE + probe) / (source.sizes.byFunction ? slack * slack : 1),
        );
      }),
  };
}

export function sameSizes(first: ArrayLike<number>, second: ArrayLike<number>): boolean {
  if (first === second) return true;
  return (
    first.length === second.length && Array.from(first).every((size, i) => Math.abs(size - second[i]) <= 1e-11 * size)
  );
}

/** Undefined where the measures at the nodes should serve: if atoms or kinks move, no fixed ones can stand for them. */
export function slicesOf(source: Source, panel: Panel): Slice[] | undefined {
  const rates = panel.values(RATE);
  const { base, tilt } = source.sizes;
  if (base && !tilt) return [{ measure: base, rates }];
  const measures = measuresAtNodes(source, panel);
  const [first] = measures;
  if (measures.every((measure) => measure === first)) return [{ measure: first, rates }];
  // Smooth sizes need no scale mixture, where a second quadrature in time is there to show the error of the first.
  if (source.sizes.byFunction && first.atoms.count + first.kinks.length === 0) return undefined;
  if (
    !measures.every(
      ({ atoms, kinks }) => sameSizes(atoms.sorted.values, first.atoms.sorted.values) && sameSizes(kinks, first.kinks),
    )
  )
    return undefined;

  let count = 1;
  for (let probe = 0; probe < PROBES; probe++) {
    for (let degree = count; degree < ORDER; degree++) {
      if (matters(panel, probe, Math.abs(panel.coefficient(FIRST_PROBE + probe, degree))))
        count = Math.min(degree + 3, ORDER);
    }
  }
  return remembered(lagrangeBases, count, () => lagrangeBases(count)).map(({ node, basis }) => ({
    measure: measuresAt(source, Float64Array.of(panel.low + 0.5 * panel.width * (1 + node)))[0],
    rates: basis.map((share, i) => share * rates[i]),
  }));
}
