import fc from "fast-check";
import { expect, it } from "vitest";
import {
  largestClaim,
  mean,
  quantile,
  readEventLossTable,
  readEventLossTableWithReport,
  survival,
} from "../../src/index.js";
import { refusal } from "./support.js";

const read = (text: string, options = {}) => readEventLossTable(text, { curve: "oep", ...options });
const rateAt = (years: number): number => -Math.log(1 - 1 / years);

it("gives back every point of any curve, and the mean of its interpolation", () => {
  const steps = fc.array(fc.tuple(fc.integer({ min: 1, max: 300 }), fc.integer({ min: 1, max: 1e6 })), {
    minLength: 1,
  });
  const property = fc.property(steps, (drawn) => {
    let [years, loss] = [1, 0];
    const points = drawn.map(([longer, larger]) => [(years += longer), (loss += larger)]);
    const model = read(`RP,Loss\n${points.toReversed().join("\n")}`);
    const largest = largestClaim({ model });
    for (const [period, amount] of points) expect(quantile(largest, 1 - 1 / period)).toBe(amount);
    for (const [period, amount] of points.slice(0, -1)) expect(survival(largest, amount) * period).toBeCloseTo(1, 7);
    // The mean is the integral of the rate of exceedance, which is exponential between two points.
    const expected = points.reduce((sum, [period, amount], i) => {
      if (i === 0) return amount * rateAt(period);
      const [high, low] = [rateAt(points[i - 1][0]), rateAt(period)];
      return sum + ((amount - points[i - 1][1]) * (high - low)) / Math.log(high / low);
    }, 0);
    expect(mean(model) / expected).toBeCloseTo(1, 4);
  });
  fc.assert(property, { seed: 1, numRuns: 25 });
});

it.each([
  "Exceedance probability,Loss\n0.1,100\n0.01,900",
  "EP (%),Gross Loss\n10,100\n1,900",
  "Return Period,AEP,OEP,OEP TVaR\n10,120,100,400\n100,950,900,999",
  "Return period,Loss\n1 in 10,100\n100-year,900\nAAL,35",
  "Return period,Loss\n1,0\n10,100\n100,900",
  "SummaryId,EPCalc,EPType,ReturnPeriod,Loss\n1,1,3,10,120\n1,1,1,10,100\n1,1,1,100,900\n1,1,2,10,400",
  "epType,returnPeriod,positionValue\nAEP,10,120\nOEP,10,100\nOEP,100,900",
  "return_period,loss_type,loss_value,loss_ratio\n10,structural,1.0E+02,0.01\n100,structural,9.0E+02,0.09",
])("reads the same curve from %j", (text) => {
  expect(mean(read(text))).toBeCloseTo(mean(read("Return Period,Loss\n10,100\n100,900")), 10);
});

it("says how it interpolates and ends", () => {
  const { notes } = readEventLossTableWithReport("RP,Loss\n10,100\n100,900", { curve: "oep" }).report;
  expect(notes.join(" ")).toMatch(/linear in the loss.*larger than the last point, 900.*smaller than the first, 100/);
});

it.each([
  ["RP,AEP\n10,100\n100,900", /only an occurrence curve/],
  ["EPType,RP,Loss\n3,10,100\n3,100,900", /only an occurrence curve/],
  ["RP,Loss\n10,900\n100,100", /rarer.*but smaller/],
  ["Peril,RP,Loss\nWS,10,100\nEQ,10,200", /"Peril=WS"/],
  ["EP,Loss\n10,100\n0.5,900", /no probability/],
  ["RP,Loss\n10,0", /no point with a loss/],
])("refuses %j", (text, message) => {
  expect(refusal(() => read(text)).message).toMatch(message);
});
