import { expect } from "vitest";

export function expectClose(actual: number, expected: number, relative = 1e-8, label = ""): void {
  if (actual === expected) return;
  expect(Math.abs(actual / expected - 1), `${label}: ${actual} for ${expected}`).toBeLessThanOrEqual(relative);
}

/** Simpson's rule, as a check that shares nothing with the package's quadrature. */
export function simpson(f: (x: number) => number, from: number, to: number, steps = 2000): number {
  const h = (to - from) / steps;
  let sum = f(from) + f(to);
  for (let i = 1; i < steps; i++) sum += f(from + i * h) * (i % 2 ? 4 : 2);
  return (sum * h) / 3;
}

/** The Poisson probabilities of 0 to `count` − 1. */
export function poissonMasses(mean: number, count: number): number[] {
  const masses = [Math.exp(-mean)];
  while (masses.length < count) masses.push((masses[masses.length - 1] * mean) / masses.length);
  return masses;
}

export const sum = (values: Iterable<number>): number => [...values].reduce((total, value) => total + value, 0);
