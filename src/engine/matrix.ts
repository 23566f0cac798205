// Symmetric matrices of a few rows, one for each parameter of a fit or a calibration.

export type Vector = readonly number[];
export type Matrix = readonly Vector[];

export const dot = (a: Vector, b: Vector): number => a.reduce((sum, value, i) => sum + value * b[i], 0);
export const norm = (a: Vector): number => Math.sqrt(dot(a, a));
export const scaled = (a: Vector, factor: number): number[] => a.map((value) => value * factor);
/** a + factor·b. */
export const moved = (a: Vector, b: Vector, factor: number): number[] => a.map((value, i) => value + factor * b[i]);
/** Σ weights[i]·vectors[i]. */
export const combine = (vectors: Matrix, weights: Vector): number[] =>
  vectors[0].map((_, j) => vectors.reduce((sum, vector, i) => sum + weights[i] * vector[j], 0));
export const identity = (size: number): number[][] =>
  Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => (i === j ? 1 : 0)));
/** outer·inner·outerᵀ. */
export const sandwich = (outer: Matrix, inner: Matrix): number[][] =>
  outer.map((left) => outer.map((right) => dot(combine(inner, left), right)));

/** The eigenvalues, and an eigenvector for each, by Jacobi's rotations. */
export function eigen(matrix: Matrix): { values: number[]; vectors: number[][] } {
  const a = matrix.map((row) => [...row]);
  const vectors = identity(a.length);
  for (let sweep = 0, rotated = true; rotated && sweep < 30; sweep++) {
    rotated = false;
    for (let p = 0; p < a.length; p++) {
      for (let q = p + 1; q < a.length; q++) {
        if (!(Math.abs(a[p][q]) > 1e-16 * Math.sqrt(Math.abs(a[p][p] * a[q][q])))) continue;
        rotated = true;
        const cotangent = (a[q][q] - a[p][p]) / (2 * a[p][q]);
        const tangent = (cotangent < 0 ? -1 : 1) / (Math.abs(cotangent) + Math.sqrt(cotangent * cotangent + 1));
        const c = 1 / Math.sqrt(tangent * tangent + 1);
        const s = tangent * c;
        for (const row of a) [row[p], row[q]] = [c * row[p] - s * row[q], s * row[p] + c * row[q]];
        for (const rows of [a, vectors]) {
          [rows[p], rows[q]] = [moved(scaled(rows[p], c), rows[q], -s), moved(scaled(rows[q], c), rows[p], s)];
        }
        a[p][q] = a[q][p] = 0;
      }
    }
  }
  return { values: a.map((row, i) => row[i]), vectors };
}

/** The inverse of a positive definite matrix, or nothing if it is singular once its diagonal is scaled to 1. */
export function inverse(matrix: Matrix): number[][] | undefined {
  const units = matrix.map((row, i) => 1 / Math.sqrt(row[i]));
  const { values, vectors } = eigen(matrix.map((row, i) => row.map((value, j) => value * units[i] * units[j])));
  if (!values.every((value) => value > 1e-12)) return undefined;
  return units.map((left, i) =>
    units.map((right, j) => left * right * vectors.reduce((sum, v, k) => sum + (v[i] * v[j]) / values[k], 0)),
  );
}
