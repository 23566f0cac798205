import { describe, expect, it } from "vitest";
import { readEventLossTable, readEventLossTableWithReport as read, type Beta, type Mixture } from "../../src/index.js";
import { refusal } from "./support.js";

const betasOf = (text: string, options = {}) => (readEventLossTable(text, options).severity as Mixture).components;

function momentsOf({ shape1, shape2, scale }: Beta): number[] {
  const sum = shape1 + shape2;
  return [(scale * shape1) / sum, (scale / sum) * Math.sqrt((shape1 * shape2) / (sum + 1)), scale];
}

describe("an event loss table", () => {
  it("is one year of Poisson arrivals, with each loss as likely as its share of the rate", () => {
    expect(readEventLossTable("id,rate,loss\n1,0.375,500\n2,0.125,4000\n")).toEqual({
      type: "aggregateClaims",
      arrivals: { type: "poisson", rate: 0.5 },
      severity: { type: "discrete", values: [500, 4000], weights: [0.75, 0.25] },
      horizon: 1,
    });
  });

  it.each([
    "EVENTID,RATE,PERSPVALUE,STDDEVI,STDDEVC,EXPVALUE\n7,0.1,500,100,200,5000",
    '"id","rate","mean","sdevi","sdevc","exp"\n7,0.1,500,100,200,5000',
    "EventId,SummaryId,SampleType,EventRate,ChanceOfLoss,MeanLoss,SDLoss,MaxLoss,FootprintExposure\n7,1,2,0.1,1,500,300,5000,9000",
    "Event,Frequency,Insured loss,Loss SD,Exposure amount\n7,0.1,500,300,5000",
    "id,rate,loss,Independent Standard Deviation,Correlated Standard Deviation,TIV\n7,0.1,500,100,200,5000",
    "id,rate,loss ($),std_i (USD),std_c,Total Exposure\n7,0.1,500,100,200,5000",
  ])("gives a beta the mean, deviation and exposure of %j", (text) => {
    expect(momentsOf(betasOf(text)[0] as Beta)).toEqual([500, 300, 5000].map((value) => expect.closeTo(value, 9)));
  });

  it("takes the mean losses when secondary uncertainty is turned off", () => {
    const { severity } = readEventLossTable("rate,loss,sd\n0.1,500,300", { secondaryUncertainty: false });
    expect(severity).toEqual({ type: "discrete", values: [500], weights: [1] });
  });

  it("keeps the mean of an event whose deviation no beta can have, and reports it", () => {
    const { model, report } = read("rate,loss,sd,exposure\n0.5,100,800,400");
    expect(model.severity).toEqual({ type: "discrete", values: [400, 0], weights: [0.25, 0.75] });
    expect(report.adjusted).toMatchObject([{ count: 1, rows: [2] }]);
  });

  it("says so when it finds exposures and no deviations", () => {
    expect(read("rate,loss,spread,exposure\n0.5,100,80,400").report.notes).toEqual([expect.stringMatching(/certain/)]);
  });

  it("adds the rows of an event: independent deviations in squares, and the rest as they are", () => {
    const text = "id,rate,loss,sdevi,sdevc,exp\nA,0.1,200,30,10,1000\nA,0.1,300,40,20,4000";
    expect(refusal(() => read(text))).toMatchObject({ row: 3, column: "id", value: "A", option: "duplicates" });
    expect(betasOf(text, { duplicates: "separate" })).toHaveLength(2);
    const [added] = betasOf(text, { duplicates: "add" });
    expect(momentsOf(added as Beta)).toEqual([500, 80, 5000].map((value) => expect.closeTo(value, 9)));
  });

  it("tells ids apart by their text", () => {
    const ids = ["7", "007", "-1", "x", "12345678901234567", "12345678901234568"];
    expect(read(`id,rate,loss\n${ids.map((id) => `${id},0.1,5`).join("\n")}`).events).toBe(6);
  });

  it.each([
    ["Rate (%)\n", "2.5"],
    ["Rate %\n", "2.5%"],
    ["rate\n", "2.5%"],
    ["rate\nEUR,%\n", "2.5"],
    ["Rate (‰)\n", "25"],
    ["Rate (per 1000 years)\n", "25"],
    ["Rate (1/yr)\n", "0.025"],
  ])("reads the unit of the rates in %j %j", (header, cell) => {
    expect(read(`loss,${header}100,${cell}`).rate).toBe(0.025);
  });

  it("picks one table out of an Open Results Data file", () => {
    const text = "EventId,SummaryId,SampleType,EventRate,MeanLoss\n1,1,1,0.1,10\n1,1,2,0.1,11\n1,2,1,0.1,12";
    expect(refusal(() => read(text)).option).toBe("summaryId");
    expect(read(text, { summaryId: 1 }).model.severity).toMatchObject({ values: [10] });
    expect(read(text, { summaryId: 1, sampleType: 2 }).model.severity).toMatchObject({ values: [11] });
  });

  it.each(["Return Period", "RP (years)", "Exceedance probability"])("takes no rates from %j", (column) => {
    for (const options of [{}, { rateColumn: column }, { rateColumn: 2 }]) {
      const error = refusal(() => read(`EventID,${column},Loss\n1,100,5000`, options));
      expect(error).toMatchObject({ column, option: undefined, message: expect.stringMatching(/exceeding each loss/) });
    }
    expect(read(`EventID,${column},Rate,Loss\n1,100,0.01,5000`).rate).toBe(0.01);
  });

  it("accounts for every row", () => {
    const text = "Wind model\n\nid,rate,loss\n1,0.1,500\n2,0,9\n3,0.1,n/a\n4,0.2,100\nTotal,,600\nSource: made up";
    const { report } = read(text, { skipBadRows: true });
    expect(report).toMatchObject({ headerRow: 3, rowsUsed: 2 });
    expect(report.setAside.flatMap(({ rows }) => rows).sort()).toEqual([1, 5, 6, 8, 9]);
  });

  it.each([
    ["id,rate,loss\n1,0.1,5\n2,-0.1,5", { row: 3, column: "rate", option: undefined }, /negative/],
    ["id,rate,loss\n1,0.1,#DIV/0!", { row: 2, column: "loss" }, /not a number/],
    ["id,rate,loss\n1,0.1", { row: 2, column: "loss", option: "skipBadRows" }, /empty/],
    ["id,rate,loss\n1,0.1,1,000", { row: 2 }, /needs quotes/],
    ["id;rate;loss\n1;1;1.500", { row: 2, column: "loss", option: "decimal" }, /thousands/],
    ["id,rate,loss\n1,0.1,$5\n2,0.1,€5", { row: 3, column: "loss" }, /currency/],
    ["id,rate,loss (m),sd (k),exposure\n1,0.1,5,100,50", { column: "sd (k)" }, /one unit/],
    ["id,rate,loss (EUR),sd,exposure (USD)\n1,0.1,5,1,50", { column: "exposure (USD)" }, /one unit/],
    ["id,rate,loss,sd\n1,0.1,5,1", { row: 2, option: "exposureColumn" }, /exposure/],
    ["id,rate,loss,sd,exp\n1,0.1,5,1,4", { row: 2, column: "loss" }, /above the exposure/],
    ["id,rate,Exposure amount\n1,0.1,5", { option: "lossColumn" }, /no column of losses/],
    ["id,rate,Loss Ratio\n1,0.1,5", { option: "lossColumn" }, /no column of losses/],
    ["id,rate,gross loss,net loss\n1,0.1,5,4", { option: "lossColumn" }, /more than one/],
    ["EventId,EventRate,MeanLoss\n1,nan,5", { column: "EventRate" }, /period loss table/],
    ["year,event,loss\n1,1,5", { option: "rateColumn" }, /period loss table/],
    ["id,rate,loss\n1,1e308,5\n2,1e308,5", { row: 2, column: "rate" }, /from 1e-100 to 1e\+100/],
    ["id,rate,loss\n", {}, /no events/],
  ])("refuses %j", (text, place, message) => {
    expect(refusal(() => read(text))).toMatchObject({ ...place, message: expect.stringMatching(message) });
  });
});
