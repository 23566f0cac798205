import { expect, it } from "vitest";
import { KINDS } from "./cases.js";
import { sweep } from "./sweep.js";

// An error is an estimate, not a bound, so a few may fall a little short.
it.each(Object.keys(KINDS))("reported errors cover the true ones: %s", { timeout: 180_000 }, (kind) => {
  const trials = sweep(kind, 3, 2);
  expect(trials.length).toBeGreaterThan(50);
  expect(trials.filter(({ refused, ratio }) => refused || ratio > 2)).toEqual([]);
  expect(trials.filter(({ ratio }) => ratio > 1).length).toBeLessThan(0.03 * trials.length);
});
