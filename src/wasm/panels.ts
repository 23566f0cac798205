// Piecewise polynomials on Gauss–Lobatto panels.
import { withCore, type Core, type Heap, type Pointer } from "./core.js";
import { mapped } from "./vectors.js";

/** Nodes, and Legendre coefficients, in a panel. */
export const ORDER = 20;

/** A piecewise polynomial, with ORDER coefficients between each two edges. */
export interface Table {
  readonly edges: Float64Array;
  readonly coefficients: Float64Array;
}

/** Panels fitted to values. `summary` holds, for each, the residual and the least and greatest modulus. */
export interface Fit {
  readonly values: Float64Array;
  readonly coefficients: Float64Array;
  readonly summary: Float64Array;
}

/** Panels of time: the rate times half the panel's length, and a monotone factor, at their nodes. */
export interface Schedule {
  readonly rates: Float64Array;
  readonly factors: Float64Array;
}

export function putTable(
  heap: Heap,
  { edges, coefficients }: Table,
): [edges: Pointer, coefficients: Pointer, count: number] {
  return [heap.put(edges), heap.put(coefficients), edges.length - 1];
}

/** The nodes of panels that are given as a flat list of pairs of ends. */
export function panelNodes(ends: readonly number[]): Float64Array {
  const count = ends.length / 2;
  return withCore((core, heap) => {
    const nodes = heap.reserve(count * ORDER);
    core.panelNodes(heap.put(ends), count, nodes);
    return heap.keep(nodes, count * ORDER);
  });
}

export function fitPanels(values: Float64Array): Fit {
  const count = values.length / ORDER;
  return withCore((core, heap) => {
    const coefficients = heap.reserve(values.length + 3 * count);
    core.fitPanels(heap.put(values), count, coefficients, coefficients + 8 * values.length);
    const both = heap.keep(coefficients, values.length + 3 * count);
    return { values, coefficients: both, summary: both.subarray(values.length) };
  });
}

/** Values at the nodes of consecutive panels, times their quadrature weights. */
export function weighNodes(edges: ArrayLike<number>, values: Float64Array): Float64Array {
  return withCore((_, heap) =>
    mapped(values, (core, pointer) => core.weighNodes(heap.put(edges), edges.length - 1, pointer)),
  );
}

/** The table, or its derivative, at each point. A point outside counts as the nearest end. */
export function evaluateTable(table: Table, points: ArrayLike<number>, derivative = false): Float64Array {
  if (table.edges.length < 2) return new Float64Array(points.length);
  return withCore((_, heap) =>
    mapped(points, (core, pointer, count) => core.evaluateTable(...putTable(heap, table), +derivative, pointer, count)),
  );
}

function rewritten(table: Table, kernel: (core: Core, heap: Heap, table: [Pointer, Pointer, number]) => void): Table {
  return withCore((core, heap) => {
    const pointers = putTable(heap, table);
    kernel(core, heap, pointers);
    return { edges: table.edges, coefficients: heap.keep(pointers[1], table.coefficients.length) };
  });
}

/** The table's integral from each point to its last edge. */
export const integralToEnd = (table: Table): Table =>
  rewritten(table, (core, _, pointers) => core.integrateTableToEnd(...pointers));

/** The density of a tabulated tail, times weights at the nodes. */
export const weightedDensity = (tail: Table, weights: Float64Array): Table =>
  rewritten(tail, (core, heap, pointers) => core.weighDensity(...pointers, heap.put(weights)));

/** Point masses moved onto the nodes of consecutive panels, so that polynomials keep their integrals. */
export function gatherOnNodes(edges: readonly number[], points: Float64Array, masses: Float64Array): Float64Array {
  const count = edges.length - 1;
  return withCore((core, heap) => {
    const target = heap.reserve(count * ORDER);
    core.gatherOnNodes(heap.put(edges), count, heap.put(points), heap.put(masses), points.length, target);
    return heap.keep(target, count * ORDER);
  });
}

/** A tabulated tail T, its schedule, and the least and greatest size at which T is not smooth. */
export type ScaledTail = readonly [Table, Schedule, kinks: readonly [number, number]];

/** Σ ∫ rate(s)·T(w / factor(s)) ds at each size w. */
export function scaleMixtureTails(scaledTails: readonly ScaledTail[], sizes: Float64Array): Float64Array {
  return withCore((core, heap) => {
    const [points, target] = [heap.put(sizes), heap.zeros(sizes.length)];
    for (const [table, { rates, factors }, kinks] of scaledTails) {
      if (table.edges.length < 2) continue;
      withCore(() =>
        core.addScaleMixture(
          ...putTable(heap, table),
          ...kinks,
          heap.put(rates),
          heap.put(factors),
          rates.length / ORDER,
          points,
          sizes.length,
          target,
        ),
      );
    }
    return heap.keep(target, sizes.length);
  });
}

const basesOf = (nodes: Pointer, count: number): Float64Array[] =>
  Array.from({ length: count }, (_, chosen) =>
    mapped(panelNodes([-1, 1]), (core, points, length) => core.lagrangeBasis(nodes, count, chosen, points, length)),
  );

/** Chebyshev's points on [−1, 1], each with its Lagrange polynomial at the nodes of a panel. */
export function lagrangeBases(count: number): { node: number; basis: Float64Array }[] {
  return withCore((core, heap) => {
    const nodes = heap.reserve(count);
    core.chebyshevNodes(count, nodes);
    return basesOf(nodes, count).map((basis, chosen) => ({ node: heap.read(nodes, chosen), basis }));
  });
}

/** Gauss's rule on [−1, 1], with the Lagrange polynomial of each node at the ORDER nodes of a panel. */
export interface Rule {
  readonly nodes: Float64Array;
  readonly weights: Float64Array;
  readonly bases: readonly Float64Array[];
  /** The bases as a matrix with one column for each. */
  readonly projection: Float64Array;
}

const rules: Rule[] = [];

/** @param count Even, and below ORDER. */
export function gaussRule(count: number): Rule {
  return (rules[count] ??= withCore((core, heap) => {
    const pointer = heap.reserve(count);
    core.gaussNodes(count, pointer);
    const bases = basesOf(pointer, count).map((basis) => basis.slice());
    return {
      nodes: heap.take(pointer, count),
      weights: Float64Array.from(bases, (basis) => weighNodes([-1, 1], basis).reduce((sum, weight) => sum + weight)),
      bases,
      projection: Float64Array.from({ length: ORDER * count }, (_, i) => bases[i % count][Math.floor(i / count)]),
    };
  }));
}

/** Weights at the nodes of consecutive panels, moved onto the rule's nodes so that its polynomials keep their integrals. */
export function onRule(weights: Float64Array, { nodes: { length }, projection }: Rule): Float64Array {
  const panels = weights.length / ORDER;
  return withCore((core, heap) => {
    const target = heap.zeros(panels * length);
    core.mixRows(heap.put(weights), panels, ORDER, heap.put(projection), length, target);
    return heap.keep(target, panels * length);
  });
}
