import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import * as shotnoise from "../../src/index.js";
import { expectClose } from "../support/close.js";

const casesOf = (name: string) =>
  JSON.parse(readFileSync(new URL(`../reference/${name}.json`, import.meta.url), "utf8"));

describe.each(["compound", "cox", "contracts", "papers", "hard", "sizes"])("%s.json", (name) => {
  it.each(casesOf(name))("$id", ({ model, call, args, expect: expected, rtol }) => {
    const result = shotnoise[call](model, ...args);
    expectClose(result.price ?? result, expected, rtol);
  });
});

it.each(["transform", "lattice"])("the %s route alone passes the tails", (method) => {
  const cases = [...casesOf("compound"), ...casesOf("cox")].filter(
    ({ id, call }) => ["survival", "limitedMean"].includes(call) && !id.includes("1e+06"),
  );
  expect(cases.length).toBeGreaterThan(60);
  for (const { id, model, call, args, expect: expected, rtol } of cases) {
    const [result] = shotnoise.evaluate({ model, queries: [{ type: call, at: args[0] }], method }).results;
    expect(result.method).toBe(method);
    expectClose(result.value, expected, rtol, id);
  }
});

it("reproduces the printed Gumbel premium with the published mass", () => {
  const severity = shotnoise.truncatedGumbel({ location: 5, scale: 10 });
  expectClose(shotnoise.publishedGumbelMass(severity), (Math.E / (Math.E - 1)) * (1 - Math.exp(-Math.exp(0.5))), 1e-14);
  expect(78.413 * shotnoise.publishedGumbelMass(severity)).toBeCloseTo(100.19, 2);
});
