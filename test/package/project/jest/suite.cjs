/* global test, expect */
// A user's tests, given the package by import or by require. The figures are published or are plain arithmetic.
const { readFileSync } = require("node:fs");
const job = require("../job.json");

module.exports = (shotnoise, { createPool }) => {
  test("prices", () => {
    expect(shotnoise.evaluate(job).results[0].value).toBeCloseTo(5853.0601, 3);
  });

  test("reads, fits and simulates", () => {
    const { amounts } = shotnoise.readLosses(readFileSync(`${__dirname}/losses.csv`));
    const { severity } = shotnoise.fitSeverity(amounts, { family: "exponential" });
    expect(severity.rate).toBeCloseTo(1 / 3, 8);
    expect(shotnoise.simulate(severity, { paths: 100_000, seed: 1 }).mean).toBeCloseTo(3, 1);
  });

  test("prices on a pool", async () => {
    const pool = createPool({ workers: 1 });
    const batch = { model: { type: "exponential", rate: 1 }, queries: [{ type: "mean" }], columns: { rate: [2, 4] } };
    const means = await pool.evaluateBatch(batch, { signal: new AbortController().signal });
    await pool.close();
    expect([...means]).toEqual([0.5, 0.25]);
  }, 60_000);
};
