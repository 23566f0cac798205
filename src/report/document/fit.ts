// The sections that set a fit beside its claims.
import { burningCostChart, meanExcessChart, tailChart, type FitAndData, type Mark } from "../../charts/index.js";
import type { Comparison } from "../../fit/experience.js";
import type { LossesFit } from "../../fit/index.js";
import { layerLabel } from "../bands.js";
import { numberCell, type Table } from "../columns.js";
import { plain } from "../digits.js";
import { experienceTable, meanTable, RANKING_KEY, rateTable, severityTable } from "../fit.js";
import type { Section } from "./document.js";

/** A fit, with what its tables need to know of the options. */
export interface FitSetting {
  readonly fit: LossesFit;
  readonly isOneLoss: boolean;
  readonly limit?: number;
  readonly arrivals?: string;
}

const SIZE = { height: 280 };

const plotted = ({ amounts: x, observed, fitted }: Comparison, marks: readonly Mark[]): FitAndData => ({
  observed: { x, y: observed },
  fitted: { x, y: fitted },
  marks,
});

function dataOf(titles: readonly string[], { amounts, observed, fitted }: Comparison): Table {
  const rows = amounts.map((amount, i) => [amount, observed[i], fitted[i]].map((value) => numberCell(value, 5)));
  return { rows: [titles, ...rows], alignments: "..." };
}

export function fitSections({ fit, isOneLoss, limit, arrivals }: FitSetting): Section[] {
  const { ladder, layers, tail, meanExcess } = fit.experience;
  const point = fit.severityFit.splice?.point;
  const marks = point === undefined ? [] : [{ name: `Splice at ${plain(point, 6)}`, value: point }];
  const costs = [...ladder, ...layers].map(({ claims, fittedCost, burningCost, ...layer }) => ({
    name: layerLabel(layer),
    claims,
    fitted: fittedCost,
    burning: burningCost,
  }));
  const rates = rateTable(fit, arrivals);
  return [
    {
      title: "Fitted and burning cost",
      chart: burningCostChart(costs, {}, isOneLoss ? "Cost for one loss" : "Cost a year"),
      table: experienceTable(fit.experience, isOneLoss),
      notes: ["The burning cost is what the listed claims would have cost a layer. It is sure only if many reach it."],
    },
    { title: "Means", table: meanTable(fit, isOneLoss, limit) },
    {
      title: "Tail",
      chart: tailChart(plotted(tail, marks), SIZE),
      data: dataOf(["Claim", "Observed share above", "Fitted share above"], tail),
      caption: "Both scales are logarithmic, so a Pareto tail is a straight line and a lighter one bends down.",
    },
    {
      title: "Mean excess",
      chart: meanExcessChart(plotted(meanExcess, marks), SIZE),
      data: dataOf(["Threshold", "Observed mean excess", "Fitted mean excess"], meanExcess),
      caption:
        "This is the mean amount by which a claim above the threshold passes it. " +
        "It rises for a heavy tail. The last points rest on very few claims.",
    },
    { title: "Claim sizes", lead: [fit.reason], table: severityTable(fit), notes: [RANKING_KEY] },
    ...(rates ? [{ title: "Claim counts", table: rates }] : []),
  ];
}
