import { expect, test } from "vitest";
import { hasPublicData, publicData } from "../tables/support.js";
import { dataPath, exampleRows, expectClose, output, results, scratch, shotnoise, sum, valueOf } from "./support.js";

const path = scratch();
const LOSSES = dataPath("losses");

test("writes a job that price takes as it is", () => {
  const report = output(["fit", LOSSES, "--family", "lognormal", "--out", path("job.json")]);
  expect(report).toMatch(/\n\* lognormal [^]*\n\* seasonal /);
  expect(report).toContain("Warning: Losses are taken to be recorded from 2015-01-01 to 2024-12-31: set --start");
  const logs = exampleRows("losses").map(({ Loss }) => Math.log(Number(Loss)));
  const centre = sum(logs) / logs.length;
  const spread = sum(logs.map((log) => (log - centre) ** 2)) / logs.length;
  expectClose(
    valueOf(results([path("job.json")]), "premium"),
    (logs.length / 10) * Math.exp(centre + spread / 2),
    1e-6,
  );
});

test("pipes into price, with the report on standard error", () => {
  const { status, stdout, stderr } = shotnoise(["fit", "--family", "exponential", "--years", "2"], "loss\n1\n2\n9\n");
  expect(status).toBe(0);
  expect(stderr).toContain("Warning: With fewer than 10 amounts");
  expectClose(valueOf(results([], stdout), "premium"), 6, 1e-7);
});

test("gives the model of one loss where nothing gives a rate, and says so", () => {
  const { job, warnings } = JSON.parse(output(["fit", "--json", "--family", "exponential"], "1\n2\n9\n"));
  expect(job.title).toMatch(/^One loss/);
  expect(job.model.type).toBe("exponential");
  expectClose(job.model.rate, 0.25, 1e-7);
  expect(warnings[0]).toContain("--years or --rate");
});

test("claims no yearly count for undated losses above a threshold", () => {
  const amounts = exampleRows("losses").map(({ Loss }) => Loss);
  const args = ["fit", "--json", "--family", "lognormal", "--threshold", "20k"];
  const { warnings } = JSON.parse(output(args, amounts.join("\n")));
  expect(warnings.join("\n")).toMatch(/% of the model's losses reach the threshold/);
  expect(warnings.join("\n")).not.toMatch(/\d losses a year/);
});

test("carries a doubtful fit's verdict into the job's title", () => {
  const { job } = JSON.parse(output(["fit", LOSSES, "--json", "--family", "beta"]));
  expect(job.title).toMatch(/the fit: (did not converge|not identified)/);
});

test("warns when it is given an event loss table", () => {
  expect(shotnoise(["fit", dataPath("events")]).stderr).toContain("is for price --elt");
});

test.skipIf(!hasPublicData)("fits the Danish fires above 10 as R's evd does", () => {
  const args = ["fit", "--json", "--threshold", "10", "--family", "generalizedPareto"];
  const { model } = JSON.parse(output(args, publicData("danish-fire.csv"))).job;
  expectClose(model.severity.shape, 0.49699, 1e-4);
  expectClose(model.severity.scale, 6.9755, 1e-4);
  expectClose(model.arrivals.rate, 109 / 11, 1e-9);
});

test.skipIf(!hasPublicData)("shows how far the first fit to all the Danish fires is from their mean", () => {
  const { stderr } = shotnoise(["fit"], publicData("danish-fire.csv"));
  expect(stderr).toMatch(/A year's total +666\.86 +1629/);
  expect(stderr).toMatch(/Warning: The fitted mean loss is 2\.44 times[^]*set --threshold to 1\./);
});

test("says in the report and in every price that a tail's model holds no smaller losses", () => {
  const { stdout, stderr } = shotnoise(["fit", LOSSES, "--threshold", "100k", "--family", "generalizedPareto"]);
  expect(stderr).toContain("Warning: The model holds no losses below the threshold");
  expect(output(["price", "--layer", "100k xs 20k"], stdout)).toContain("the model holds no losses below 100,000");
});

test("fits a year's total to losses that have only years", () => {
  const args = ["fit", "--json", "--family", "exponential", "--date-column", "Year", "--start", "2017"];
  expect(JSON.parse(output(args, "Year,Loss\n2018,1\n2018,2\n2020,9\n")).job.model.arrivals.rate).toBe(0.75);
});
