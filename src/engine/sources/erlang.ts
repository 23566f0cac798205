// The fast path for exponential, mixed-exponential and Erlang sizes: their jumps have an elementary transform.
import { exp, log } from "../../wasm/elementary.js";
import { ORDER, panelNodes, weighNodes } from "../../wasm/panels.js";
import { filled, tabulated } from "../../wasm/vectors.js";
import { power } from "../arithmetic.js";
import { spanOf, timesOf, type Regular, type Source } from "./source.js";
import { FACTOR, FIRST_PROBE, RATE, timePanelsOf, type Probes } from "./time-panels.js";

/** Triples of mass, scale and shape, and the mass of the measure that they make. */
export interface Erlangs {
  readonly triples: Float64Array;
  readonly mass: number;
}

// The closed form is a difference, which cancels when the factor moves little.
const SHALLOWEST = 1;

/**
 * With a constant rate and an exponential factor, the jumps have the density (S(w/top) − S(w/bottom))/(force·w), and
 * each S(w/f)/w is a gamma process plus Erlang laws of the lower shapes.
 */
function closedForm(base: Float64Array, { rate, force, first, tilt }: Regular, source: Source): Erlangs {
  const last = first * exp(-force * spanOf(source));
  const triples = [];
  let mass = 0;
  for (const [factor, sign] of [
    [first, 1],
    [last, -1],
  ]) {
    for (let i = 0; i < base.length; i += 3) {
      const weight = (sign * base[i] * rate) / force;
      const shrink = 1 / (1 + tilt * factor * base[i + 1]);
      mass += weight * (log(shrink) + (sign > 0 ? force * spanOf(source) : 0));
      for (let shape = 0; shape < base[i + 2]; shape++) {
        const share = shape === 0 ? weight : (weight * power(shrink, shape)) / shape;
        if (shape > 0) mass += share;
        if (sign > 0 || !source.endless) triples.push(share, factor * base[i + 1] * shrink, shape);
      }
    }
  }
  return { triples: new Float64Array(triples), mass };
}

function byQuadrature(base: Float64Array, source: Source): Erlangs {
  const { tilt } = source.sizes;
  const tiltsAt = (offsets: Float64Array): Float64Array =>
    tilt?.(timesOf(source, offsets)) ?? filled(offsets.length, 0);
  let largest = 0;
  for (let i = 1; i < base.length; i += 3) largest = Math.max(largest, base[i]);
  const floor = 0.5 / (largest * (source.largestArgument ?? Infinity));
  // The probes have the poles of the transform and of the tilt. The rule is exact to twice the degree that they need.
  const probes: Probes = {
    floor,
    sample(offsets, factors) {
      const tilts = tiltsAt(offsets);
      return [
        tabulated(tilts.length, (i) => 1 / power(1 + tilts[i] * largest, 2)),
        tabulated(tilts.length, (i) => (floor > 0 ? 1 / (factors[i] + floor) : 1)),
      ];
    },
    resolved: (panel) => panel.resolves(FIRST_PROBE, 1e-9) && panel.resolves(FIRST_PROBE + 1, 1e-8),
  };
  const panels = timePanelsOf(source, probes, 0);
  const triples = filled(panels.length * ORDER * base.length, 0);
  let [length, mass] = [0, 0];
  for (const panel of panels) {
    const ends = [panel.low, panel.high];
    const [weights, factors, tilts] = [
      weighNodes(ends, panel.values(RATE)),
      panel.values(FACTOR),
      tiltsAt(panelNodes(ends)),
    ];
    for (let node = 0; node < ORDER; node++) {
      for (let i = 0; i < base.length; i += 3) {
        const shrink = 1 / (1 + tilts[node] * base[i + 1]);
        mass += triples[length++] = weights[node] * base[i] * power(shrink, base[i + 2]);
        triples[length++] = factors[node] * base[i + 1] * shrink;
        triples[length++] = base[i + 2];
      }
    }
  }
  return { triples, mass };
}

export function erlangsOf(source: Source): Erlangs | undefined {
  const { sizes, regular, edges } = source;
  const base = sizes.base?.erlangs;
  if (!base) return undefined;
  if (!regular || Math.abs(regular.force * spanOf(source)) < SHALLOWEST) return byQuadrature(base, source);
  sizes.tilt?.(timesOf(source, Float64Array.from(edges)));
  return closedForm(base, regular, source);
}
