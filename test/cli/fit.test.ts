import { writeFileSync } from "node:fs";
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

test.skipIf(!hasPublicData)("shows how far the best family by AIC is from all the Danish fires", () => {
  const { stderr } = shotnoise(["fit", "--splice", "none", "--resamples", "0"], publicData("danish-fire.csv"));
  expect(stderr).toMatch(/A year's total +666\.86 +1629/);
  expect(stderr).toMatch(/set --threshold to 1\.[^]*Warning: The fitted mean loss is 2\.44 times[^]*contradict/);
});

test("says in the report and in every price that a tail's model holds no smaller losses", () => {
  const { stdout, stderr } = shotnoise(["fit", LOSSES, "--threshold", "100k", "--family", "generalizedPareto"]);
  expect(stderr).toContain("Warning: The model holds no losses below the threshold");
  expect(output(["price", "--layer", "100k xs 100k"], stdout)).toContain("the model holds no losses below 100,000");
});

test("fits a year's total to losses that have only years", () => {
  const args = ["fit", "--json", "--family", "exponential", "--date-column", "Year", "--start", "2017"];
  expect(JSON.parse(output(args, "Year,Loss\n2018,1\n2018,2\n2020,9\n")).job.model.arrivals.rate).toBe(0.75);
});

test("goes from a file to a quote, with an interval and the burning cost", () => {
  const args = ["fit", LOSSES, "--layer", "1m xs 500k", "--reinstatements", "100%", "--resamples", "20"];
  const report = output(args);
  expect(report).toMatch(/Burning cost[^]*1,000,000 xs 500,000[^]*Initial premium +\d{3},000 +\d{3},000 +\d{3},000\n/);
  const { experience, results: quoted, uncertainty, job } = JSON.parse(output([...args, "--json"]));
  const ceded = exampleRows("losses").map(({ Loss }) => Math.min(Math.max(Number(Loss) - 5e5, 0), 1e6));
  expectClose(experience.layers[0].burningCost, sum(ceded) / 10, 1e-12);
  expect(results([], JSON.stringify(job))).toEqual(quoted);
  const { low, value, high } = uncertainty.intervals.find(({ field }: { field: string }) => field === "price");
  expect(value).toBe(quoted[1].value);
  expect(low < 0.9 * value && high > 1.1 * value).toBe(true);
});

test("warns of a layer that starts below the threshold, in the fit and in a later price", () => {
  const args = ["fit", LOSSES, "--threshold", "100k", "--family", "generalizedPareto", "--resamples", "0"];
  const warning = "The layer 100000 xs 20000 starts below the threshold of 100000";
  expect(output([...args, "--layer", "100k xs 20k"])).toContain(warning);
  const job = shotnoise(args).stdout;
  expect(shotnoise(["price", "--layer", "100k xs 20k"], job).stderr).toContain(warning);
  expect(shotnoise(["price", "--layer", "100k xs 100k"], job).stderr).toBe("");
});

test("reads an index and exposures from their files", () => {
  writeFileSync(path("index.csv"), "Jahr;Index\n2020;50,0\n2021;100,0\n");
  writeFileSync(path("exposures.csv"), "Year,Policies,Premium\n2020,10,1\n2021,30,2\n");
  const args = ["fit", "--json", "--family", "exponential", "--index", path("index.csv")];
  const [exposures, losses] = [["--exposures", path("exposures.csv")], "Year,Loss\n2020,1\n2021,3\n2021,7\n"];
  expect(shotnoise([...args, ...exposures], losses).stderr).toMatch(/exposures\.csv: .*--exposures-column/);
  const { results: quoted } = JSON.parse(output([...args, ...exposures, "--exposures-column", "Policies"], losses));
  expectClose(quoted[0].value, (12 * 30) / 40, 1e-7);
});
