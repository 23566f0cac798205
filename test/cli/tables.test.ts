import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { hasPublicData, publicData } from "../tables/support.js";
import { dataPath, exampleRows, expectClose, output, results, rowsOf, shotnoise, sum, valueOf } from "./support.js";

const paid = (loss: number, limit: number, retention: number): number => Math.min(Math.max(loss - retention, 0), limit);

describe("an event loss table", () => {
  const ELT = ["--elt", dataPath("events"), "--return-periods", "10"];
  const events = exampleRows("events").map((row) => ({ rate: Number(row.Rate), loss: Number(row.Loss) }));
  const yearly = (of: (loss: number) => number): number => sum(events.map(({ rate, loss }) => rate * of(loss)));
  const chanceAbove = (amount: number): number => -Math.expm1(-yearly((loss) => Number(loss > amount)));

  test("gives the moments, the occurrence curve and a layer that its rows give", () => {
    const all = results([...ELT, "--layer", "10m xs 5m"]);
    expectClose(
      valueOf(all, "mean"),
      yearly((loss) => loss),
      1e-12,
    );
    expectClose(
      valueOf(all, "standardDeviation") ** 2,
      yearly((loss) => loss * loss),
      1e-12,
    );
    expectClose(
      valueOf(all, "mean", undefined, "excessOfLoss"),
      yearly((loss) => paid(loss, 1e7, 5e6)),
      1e-12,
    );
    const largest = valueOf(all, "returnPeriod", 10, "largestClaim");
    expect(chanceAbove(largest)).toBeLessThanOrEqual(0.1);
    expect(chanceAbove(largest - 1)).toBeGreaterThan(0.1);
  });

  test("puts each curve under its own title", () => {
    // With one event, the total is 100 times a Poisson(1) count, which is 2 at the 90% level.
    const report = output(["price", "--elt", "-", "--return-periods", "10"], "id,rate,loss\n1,1,100\n");
    const tvar = (200 + 1000 * (3 / Math.E - 1)).toFixed(3).replace(".", "\\.");
    expect(report).toMatch(/Return period +Aggregate \(AEP\) +AEP TVaR +Occurrence \(OEP\) +OEP TVaR/);
    expect(report).toMatch(new RegExp(`\n +10 +200 +${tvar}\\d* +100(\\.0+)? +100(\\.0+)?\n`));
  });

  test("prices the same bond from flags and from a job file", () => {
    const terms = { trigger: 2e7, basis: "perEvent", coupon: 0.05, paymentTimes: [1, 2], interest: 0.03 };
    const flags = "--trigger 20m --basis perEvent --coupon 5% --payment-times 1,2 --interest 3%".split(" ");
    const kept = (1 - chanceAbove(2e7)) * Math.exp(-0.03);
    const job = JSON.stringify({ queries: [{ type: "priceCatBond", ...terms }] });
    for (const all of [results([...ELT, ...flags]), results([...ELT, "-"], job)]) {
      expectClose(valueOf(all, "priceCatBond"), 0.05 * kept + 1.05 * kept * kept, 1e-10);
    }
  });

  test("gives the same figures as a European spreadsheet saves it", () => {
    const text = readFileSync(dataPath("events"), "utf8");
    const saved = `\ufeffStorms\r\n\r\n${text.replaceAll(",", ";").replaceAll(".", ",").replaceAll("\n", "\r\n")}`;
    expect(results(["--elt", "-", ...ELT.slice(2)], Buffer.from(saved, "utf16le"))).toEqual(results(ELT));
  });

  test("lists the rows set aside, even when CSV takes the report's place", () => {
    const args = ["price", "--elt", "-", "--skip-bad-rows", "--csv", "-"];
    const { status, stdout, stderr } = shotnoise(args, "id,rate,loss\n1,0.5,8\n2,x,7\n3,0.25,4\n");
    expect(status).toBe(0);
    expect(stderr).toContain("Set aside 1 row (3)");
    expectClose(Number(rowsOf(stdout)[0].value), 5, 1e-12);
  });
});

describe("a period loss table", () => {
  const ELT = ["--elt", dataPath("years")];
  const years: number[][] = Array.from({ length: 200 }, () => []);
  for (const { Period, Loss } of exampleRows("years")) years[Number(Period) - 1].push(Number(Loss));
  const average = (of: (losses: number[]) => number): number => sum(years.map(of)) / 200;

  test("ranks its years as Oasis does", () => {
    const all = results(ELT);
    const fourth = (values: number[]): number => values.sort((a, b) => b - a)[3];
    const mean = average(sum);
    expectClose(valueOf(all, "mean"), mean, 1e-12);
    expectClose(
      valueOf(all, "standardDeviation") ** 2,
      (average((year) => (sum(year) - mean) ** 2) * 200) / 199,
      1e-12,
    );
    expectClose(valueOf(all, "returnPeriod", 50), fourth(years.map(sum)), 1e-12);
    expect(valueOf(all, "returnPeriod", 50, "largestClaim")).toBe(fourth(years.map((year) => Math.max(0, ...year))));
  });

  test("prices layers and a bond year by year", () => {
    const flags = "--layer 300kxs200k --reinstatements 50% --stop-loss 5mxs1m --trigger 3m --payment-times 1";
    const all = results([...ELT, ...flags.split(" ")]);
    const ceded = (year: number[]): number => sum(year.map((loss) => paid(loss, 3e5, 2e5)));
    const income = 1 + 0.5 * average((year) => paid(ceded(year), 3e5, 0) / 3e5);
    expectClose(valueOf(all, "priceReinstatements"), average((year) => paid(ceded(year), 6e5, 0)) / income, 1e-12);
    expectClose(
      valueOf(all, "mean", undefined, "stopLoss"),
      average((year) => paid(sum(year), 5e6, 1e6)),
      1e-12,
    );
    expectClose(
      valueOf(all, "priceCatBond"),
      average((year) => Number(sum(year) <= 3e6)),
      1e-12,
    );
  });

  test("draws each year of a longer bond afresh", () => {
    const all = results([...ELT, ..."--attachment 2m --exhaustion 6m --payment-times 1,2".split(" ")]);
    const lost = average((first) => average((second) => paid(sum(first) + sum(second), 4e6, 2e6) / 4e6));
    expectClose(valueOf(all, "priceCatBond"), 1 - lost, 1e-6);
  });

  test("gives no return period beyond its length", () => {
    const { status, stderr } = shotnoise(["price", ...ELT, "--return-periods", "500"]);
    expect(status).toBe(1);
    expect(stderr).toContain("--return-periods is 500: expected a number from 1 to 200");
  });
});

describe.skipIf(!hasPublicData)("public data, where it lies beside the project", () => {
  test("US hurricanes match an exact FFT", () => {
    const flags = "--elt - --return-periods 100 --exceedance 20m,40m --layer 5mxs5m";
    const all = results(flags.split(" "), publicData("us-hurricane-elt.csv"));
    expectClose(valueOf(all, "mean"), 6_309_377.061, 1e-10);
    expectClose(valueOf(all, "survival", 2e7), 0.0249617359, 1e-5);
    expectClose(valueOf(all, "survival", 4e7), 0.000163284966, 1e-5);
    expectClose(valueOf(all, "returnPeriod", 100), 23_762_233, 1e-6);
    expectClose(valueOf(all, "tvar", 0.99), 27_840_215.7, 1e-7);
    expect(valueOf(all, "returnPeriod", 100, "largestClaim")).toBe(16_144_279);
    expectClose(valueOf(all, "mean", undefined, "excessOfLoss"), 564_595.336, 1e-8);
  });

  test("PiWind's periods match Oasis, and its events point to them", () => {
    const all = results(["--elt", "-"], publicData("piwind/gul_S1_mplt.csv"));
    // Oasis sums in single precision.
    expectClose(valueOf(all, "mean"), 235_819.23, 1e-7);
    expectClose(valueOf(all, "standardDeviation"), 594_470.19, 1e-7);
    expectClose(valueOf(all, "returnPeriod", 250), 3_749_520, 1e-7);
    expect(valueOf(all, "returnPeriod", 250, "largestClaim")).toBe(3_400_000);
    expect(shotnoise(["price", "--elt", "-"], publicData("piwind/gul_S1_melt.csv")).stderr).toContain(
      "period loss table",
    );
  });
});

test("asks whether the rows of one event in a period are its parts, and adds them if so", () => {
  const table = "Year,EventID,LOB,Loss\n1,1,Home,100\n1,1,Commercial,60\n2,2,Home,200\n2,2,Commercial,120\n";
  const args = ["--elt", "-", "--periods", "10", "--return-periods", "10"];
  expect(shotnoise(["price", ...args], table).stderr).toMatch(/row 3, column "EventID".*Set --duplicates/);
  expect(valueOf(results([...args, "--duplicates", "add"], table), "returnPeriod", 10, "largestClaim")).toBe(320);
});

test("says why return periods are no rates", () => {
  const { stderr } = shotnoise(["price", "--elt", "-"], "EventID,Return Period,Loss\n1,100,5000\n");
  expect(stderr).toMatch(/"Return Period": return periods are not annual rates/);
  expect(stderr).not.toContain("--rate-column");
});

test("--by prints the allocation, and leaves the figures of each whole event", () => {
  const table = "Year,Event,Line,Loss\n1,7,Home,100\n1,7,Motor,20\n3,7,Motor,60\n";
  const args = ["--elt", "-", "--periods", "5", "--return-periods", "5", "--by", "Line"];
  const all = results(args, table);
  expect(valueOf(all, "returnPeriod", 5, "largestClaim")).toBe(120);
  const [means, tails] = all.filter(({ type }) => type === "allocate");
  [20, 16].forEach((mean, i) => expectClose(means.parts[i], mean, 1e-13));
  [100, 20].forEach((tail, i) => expectClose(tails.parts[i], tail, 1e-13));
  expect(output(["price", ...args], table)).toMatch(/Allocation of TVaR 99%\n +Home +100/);
});

test("gives a period loss table's figures their sampling error", () => {
  const args = ["price", "--elt", dataPath("years"), "--periods", "200", "--return-periods", "10"];
  expect(output(args)).toMatch(/Sampling error[^]*Return period 10 [^]*90% interval/);
  const { results, uncertainty } = JSON.parse(output([...args, "--json", "--resamples", "400"]));
  const [{ low, high }] = uncertainty.intervals;
  expectClose((high - low) / 2, (1.645 * results[1].value) / Math.sqrt(200), 0.12);
});
