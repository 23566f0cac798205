// Thousands of betas whose densities are infinite at the exposure put more steps in the tail than panels can resolve.
import { describe, it } from "vitest";
import { aggregateClaims, esscher, largestClaim, mean, survival, type Beta } from "../../src/index.js";
import { expectClose, sum } from "../support/close.js";
import { claims } from "../support/models.js";

const [COUNT, RATE, POINT, CELLS] = [3000, 3, 40, 4000];
const spread = (i: number, step: number): number => (i * step) % 1;

// With a first shape of 1, the tail is (1 − y/scale)^shape2.
const components = Array.from({ length: COUNT }, (_, i): Beta => {
  const [shape2, scale] = [0.05 + 0.5 * spread(i, Math.SQRT2), 100 ** spread(i, Math.PI)];
  return { type: "beta", shape1: 1, shape2, scale };
});
const model = aggregateClaims(claims(RATE, { type: "mixture", weights: components.map(() => 1 / COUNT), components }));
const average = (f: (beta: Beta) => number): number => sum(components.map(f)) / COUNT;
const left = (y: number, { scale }: Beta): number => Math.max(1 - y / scale, 0);

/** Panjer's recursion on a lattice that keeps each claim's mean. POINT lies midway between two of its points. */
function survivalByRecursion(): number {
  const step = POINT / (CELLS - 0.5);
  const excess = Array.from({ length: CELLS + 1 }, (_, k) =>
    average((beta) => (beta.scale * left(k * step, beta) ** (beta.shape2 + 1)) / (beta.shape2 + 1)),
  );
  const masses = [Math.exp((-RATE * (excess[0] - excess[1])) / step)];
  for (let n = 1; n < CELLS; n++) {
    let mass = 0;
    for (let k = 1; k <= n; k++) mass += k * (excess[k - 1] - 2 * excess[k] + excess[k + 1]) * masses[n - k];
    masses.push((RATE * mass) / (n * step));
  }
  return 1 - sum(masses);
}

describe("thousands of sharp betas", () => {
  it("have the aggregate tail of Panjer's recursion", () => {
    expectClose(survival(model, POINT), survivalByRecursion(), 1e-6);
  });

  it("have the occurrence tail of the closed form", () => {
    const tail = average((beta) => left(POINT, beta) ** beta.shape2);
    expectClose(survival(largestClaim({ model }), POINT), -Math.expm1(-RATE * tail), 1e-8);
  });

  it("keep that tail under a tilt too slight to move it", () => {
    expectClose(survival(esscher({ model, gamma: -1e-10 }), POINT), survivalByRecursion(), 1e-6);
  });
});

it.each([0.05, 0.2, 0.5])("keeps the mass at the end of one tilted beta with a second shape of %d", (shape2) => {
  const tilted = esscher({ model: claims(RATE, { type: "beta", shape1: 1, shape2, scale: 10 }), gamma: -1e-12 });
  expectClose(mean(tilted), (RATE * 10) / (1 + shape2), 1e-9);
});
