// The files of src/model import one another in a circle, so each must work as the first to load.
import { readdirSync } from "node:fs";
import { expect, test, vi } from "vitest";

const files = readdirSync("src/model", { recursive: true, encoding: "utf8" }).filter(
  (file) => file.endsWith(".ts") && !file.startsWith("severities"),
);

test.each(files)("%s loads first", async (file) => {
  vi.resetModules();
  await import(/* @vite-ignore */ `../../src/model/${file}`);
  const { aggregateClaims, cox, decay, delayed, uniform } = await import("../../src/model/index.js");
  const { shapeOf } = await import("../../src/model/shape.js");
  const size = uniform({ min: 0, max: 1 });
  const arrivals = cox({ rate: delayed({ rate: 1, delay: size }), shots: size, kernel: decay({ rate: 1 }) });
  expect(shapeOf(aggregateClaims({ arrivals, severity: size, horizon: 1 })).highest).toBe(Infinity);
});
