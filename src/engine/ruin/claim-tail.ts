// The yearly number of claims above each size, on panels. The depths of a surplus have densities in proportion to it.
import { evaluateTable, fitPanels, gatherOnNodes, integralToEnd, ORDER, type Table } from "../../wasm/panels.js";
import { filled, tabulated } from "../../wasm/vectors.js";
import { edgesBetween, once, power } from "../arithmetic.js";
import { NO_ATOMS, type Atoms } from "../measure/atoms.js";
import { highestOf, LARGEST_SIZE, tailTable, typicalSize, type Measure } from "../measure/measure.js";
import { nodesOf } from "../mesh.js";

export interface ClaimTail {
  readonly claims: Measure;
  readonly edges: readonly number[];
  readonly kinks: readonly number[];
  readonly nodes: Float64Array;
  readonly values: Float64Array;
  /** Whether some steps lie inside panels, where a polynomial with the same moments stands for them. */
  readonly isSmoothed: boolean;
  /** Relative. */
  readonly error: number;
}

// So many steps get an edge of their own at level 0, for each of the three reasons in `stepsKept`.
const KEPT_STEPS = 24;
// Higher terms would only make the smoothed tail wavier.
const SMOOTHED_TERMS = 8;

/** The heaviest atoms, some from all over the list, and ever more towards the largest, where each counts for more. */
function stepsKept(atoms: Atoms, level: number): number[] {
  const { values, masses } = atoms.sorted;
  const [count, each] = [values.length, KEPT_STEPS * power(2, level)];
  if (count <= 4 * each) return Array.from(values);
  const heavy = masses.slice().sort()[count - each];
  const kept = Array.from(values.filter((_, i) => masses[i] > heavy));
  for (let rank = 0; rank < count; rank += Math.ceil(Math.min((1 + 6 * rank) / each, count / each)))
    kept.push(values[count - 1 - rank]);
  return kept;
}

/** For a step of 1 down at each node of a panel: the values of its projection at all the nodes. */
const projectedSteps = once((): Float64Array[] => {
  const [edges, nodes] = [Float64Array.of(-1, 1), nodesOf([-1, 1])];
  const legendre = (n: number): Table => ({ edges, coefficients: tabulated(ORDER, (i) => +(i === n)) });
  const toEnd = Array.from({ length: SMOOTHED_TERMS }, (_, n) => evaluateTable(integralToEnd(legendre(n)), nodes));
  return Array.from(nodes, (_, node) => {
    const coefficients = tabulated(ORDER, (n) => (n < SMOOTHED_TERMS ? (n + 0.5) * (toEnd[n][0] - toEnd[n][node]) : 0));
    return evaluateTable({ edges, coefficients }, nodes).slice();
  });
});

function addSteps(atoms: Atoms, edges: readonly number[], target: Float64Array): boolean {
  const { values, masses } = atoms.sorted;
  const onEdges = new Set(edges);
  const inside = masses.map((mass, i) => (onEdges.has(values[i]) ? 0 : mass));
  const gathered = gatherOnNodes(edges, values, inside);
  for (let first = 0; first < target.length; first += ORDER) {
    const high = edges[first / ORDER + 1];
    const above = atoms.above(high) + (onEdges.has(high) ? atoms.at(high) : 0);
    for (let i = 0; i < ORDER; i++) target[first + i] += above;
    projectedSteps().forEach((step, node) => {
      const mass = gathered[first + node];
      if (mass !== 0) for (let i = 0; i < ORDER; i++) target[first + i] += mass * step[i];
    });
  }
  return inside.some((mass) => mass > 0);
}

/** @param finest If given, no panel above this size is wider than an octave. */
export function claimTail(claims: Measure, level: number, finest = Infinity): ClaimTail {
  const { atoms } = claims;
  const table = tailTable(claims, LARGEST_SIZE);
  const steps = atoms.count > 0 ? stepsKept(atoms, level) : [];
  const end = Math.max(table?.edges.at(-1) ?? 0, atoms.summary.highest);
  const cuts = [...(table?.edges ?? []), ...steps];
  for (let size = finest; size < end; size *= 2) cuts.push(size);
  const edges = edgesBetween(0, end, cuts);
  const nodes = nodesOf(edges);
  const values = table ? claims.tail(nodes) : filled(nodes.length, 0);
  const isSmoothed = atoms.count > 0 && addSteps(atoms, edges, values);
  const error = Math.max(claims.error ?? 0, table?.error ?? 0);
  return { claims, edges, kinks: [...claims.kinks, ...steps], nodes, values, isSmoothed, error };
}

/**
 * The measure with this density at the nodes.
 * @param beyond Its mass past the last edge.
 */
export function measureOfDensity(tail: ClaimTail, density: Float64Array, beyond: number): Measure {
  const { claims, edges, kinks, error } = tail;
  const coefficients = fitPanels(density).coefficients.subarray(0, density.length);
  const table = { ...integralToEnd({ edges: Float64Array.from(edges), coefficients }), error };
  for (let first = 0; first < density.length; first += ORDER) table.coefficients[first] += beyond;
  const end = edges[edges.length - 1];
  return {
    mass: evaluateTable(table, [0])[0],
    tail: (sizes) => evaluateTable(table, sizes).map((mass, i) => (sizes[i] < end && mass > 0 ? mass : 0)),
    table: () => table,
    atoms: NO_ATOMS,
    kinks,
    scale: typicalSize(claims),
    highest: highestOf(claims),
    tailIndex: Math.max(claims.tailIndex - 1, 0),
    error,
  };
}
