// The published JSON Schema, read by an independent validator. It needs `npm run build` first, as `npm test` does.
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import Ajv from "ajv";
import { expect, test } from "vitest";
import { evaluate, ModelError } from "../../src/index.js";

const schema = createRequire(import.meta.url)("shotnoise/job.schema.json");
// The editors that use it read a description beside a $ref too.
const accepts = new Ajv({ extendRefs: true }).compile(schema);
const read = (path: string) => JSON.parse(readFileSync(path, "utf8"));

test.each(readdirSync("examples/jobs").filter((file) => file.endsWith(".json")))("accepts the example %s", (file) => {
  expect(accepts(read(`examples/jobs/${file}`)), JSON.stringify(accepts.errors)).toBe(true);
});

test.each(["compound", "cox", "contracts", "papers", "sizes"])("accepts the models and terms of %s.json", (name) => {
  for (const { id, model, call, args } of read(`test/reference/${name}.json`)) {
    const queries = call.startsWith("price") ? [{ type: call, ...args[0] }] : undefined;
    expect(accepts({ model, queries }), id).toBe(true);
  }
});

const severity = { type: "gamma", shape: 2, rate: 1 };
const model = { type: "aggregateClaims", arrivals: { type: "poisson", rate: 4 }, severity, horizon: 1 };

test("accepts the job that the next cases spoil", () => {
  expect(accepts({ $schema: "job.schema.json", model, queries: [{ type: "quantile", at: 0.9 }] })).toBe(true);
});

test.each<[string, object]>([
  ["a misspelt field of the job", { model, querys: [] }],
  ["a misspelt field of a model", { model: { ...model, intrest: 0.05 } }],
  ["a misspelt field deeper down", { model: { ...model, severity: { ...severity, scale: 1 } } }],
  ["a misspelt field of a query", { model, queries: [{ type: "quantile", at: 0.9, lable: "VaR" }] }],
  ["an unknown type", { model: { ...model, arrivals: { type: "poison", rate: 4 } } }],
  ["a missing field", { model, queries: [{ type: "quantile" }] }],
  ["a negative rate", { model: { ...model, arrivals: { type: "poisson", rate: -1 } } }],
  ["arrivals in place of a severity", { model: { ...model, severity: model.arrivals } }],
  ["a point of a payoff that is no pair", { model: { type: "payoff", model, points: [[1, 2, 3]] } }],
  ["a measure that needs a function", { model: { type: "changeOfMeasure", model, weight: 1 } }],
  ["a later version", { version: 2, model }],
])("rejects %s, as evaluate does", (_, job) => {
  expect(accepts(job)).toBe(false);
  expect(() => evaluate(job as never)).toThrow(ModelError);
});

test("describes every model to an editor", () => {
  const { anyOf } = schema.$defs[schema.properties.model.$ref.split("/").pop()];
  expect(anyOf.length).toBeGreaterThan(20);
  for (const { description, properties } of anyOf) expect(description, properties.type.const).toMatch(/\S/);
});
