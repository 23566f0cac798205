// Seeds are fixed, so these checks are repeatable. Their bounds are wide enough to hold for nearly any seed.
import { expect } from "vitest";

/** The most standard errors by which an estimate may miss: one check in 150,000 would fail by chance. */
export const MOST_ERRORS = 4.5;

/** SIMULATION_EFFORT=100 draws a hundred times the paths, and so finds a bias a tenth the size. */
export const MORE = Number(process.env.SIMULATION_EFFORT ?? 1);

export function sampleMean(values: Float64Array): { mean: number; standardError: number } {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  const squares = values.reduce((sum, value) => sum + (value - mean) ** 2, 0);
  return { mean, standardError: Math.sqrt(squares / (values.length - 1) / values.length) };
}

export function expectNear(estimate: number, standardError: number, exact: number): void {
  expect(standardError).toBeLessThan(Infinity);
  const message = `${estimate} ± ${standardError} against ${exact}`;
  expect(Math.abs(estimate - exact), message).toBeLessThanOrEqual(MOST_ERRORS * standardError + 1e-9 * Math.abs(exact));
}

export function expectMean(values: Float64Array, exact: number): void {
  const { mean, standardError } = sampleMean(values);
  expectNear(mean, standardError, exact);
}

export function expectVariance(values: Float64Array, exact: number): void {
  const { mean } = sampleMean(values);
  expectMean(
    values.map((value) => (value - mean) ** 2),
    exact,
  );
}

/** The bound allows for the skew of a small count. */
export function expectShare(values: Float64Array, holds: (value: number) => boolean, exact: number): void {
  const share = values.reduce((count, value) => count + Number(holds(value)), 0) / values.length;
  expectNear(share, Math.sqrt(Math.max(exact * (1 - exact), 0) / values.length) + 1 / values.length, exact);
}

/** Kolmogorov's test, at a level of 1e-5, given the exact cdf at sorted values. */
export function expectLaw(values: Float64Array, cdf: (sorted: Float64Array) => Float64Array): void {
  const count = values.length;
  const levels = cdf(values.slice().sort());
  const distance = levels.reduce((most, level, i) => Math.max(most, Math.abs(level - (i + 0.5) / count)), 0);
  expect(distance * Math.sqrt(count)).toBeLessThan(2.47);
}

/** Simpson's rule. */
export function integrate(f: (x: number) => number, from: number, to: number, steps = 2000): number {
  const width = (to - from) / steps;
  let sum = f(from) + f(to);
  for (let i = 1; i < steps; i++) sum += (i % 2 ? 4 : 2) * f(from + i * width);
  return (sum * width) / 3;
}
