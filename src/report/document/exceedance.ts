// The exceedance curves of a job: gross, and net where it has covers.
import { exceedanceChart, type ExceedanceCurve } from "../../charts/index.js";
import type { Job, Query } from "../../jobs/job.js";
import { withoutMeasures } from "../../model/net.js";
import { resolve } from "../../model/resolve.js";
import { partsOf, type Resolved } from "../../model/resolved.js";
import type { Cover, Model } from "../../model/types.js";
import type { Answer } from "../answer.js";
import { bandsOf, bandsOfCover, coversIn, coversOn } from "../bands.js";
import type { Cell, Table } from "../columns.js";
import { earned, plain } from "../digits.js";
import { RETURN_PERIODS } from "../table.js";
import type { Section } from "./document.js";

/** Answers a job. It has no answers if it is not valid, as when a model has no single claims to be the largest. */
export type Ask = (job: Job) => Answer[];

/** What the curves are drawn of. */
export interface Subject {
  readonly job: Job;
  readonly ask: Ask;
  /** For a period loss table: how many periods it has, and what gives return periods by their ranks. */
  readonly ranks?: { readonly count: number; readonly ask: Ask };
}

interface Point {
  readonly value: number;
  readonly error: number;
}

interface Curve extends Omit<ExceedanceCurve, "losses"> {
  readonly points: readonly (Point | undefined)[];
  readonly isSimulated: boolean;
}

const PERIODS = [1.25, 1.5, 2, 3, 4, 5, 7, 10, 15, 20, 25, 35, 50, 70, 100, 140, 200, 250, 350, 500, 700, 1000];
/** Finer than a pixel, and far quicker than the usual aim. */
const TOLERANCE = 1e-4;
/** A point that misses the tolerance, as a simulated one may, is still drawn if it is this near. */
const DRAWABLE = 0.1;
const DIGITS = 3;

const distinct = <T>(items: readonly T[]): T[] => [
  ...new Map(items.map((item) => [JSON.stringify(item), item])).values(),
];

function pointOf({ result, failure }: Answer): Point | undefined {
  const point = result ?? failure?.best;
  return point && point.error <= DRAWABLE * point.value ? point : undefined;
}

/** The covers that the net is net of: those of the first programme, or else all the layers of one basis. */
function placementOf({ model, queries = [] }: Job): { gross: Model; covers: readonly Cover[] } {
  const programme = queries.find(({ type, of }) => type === "priceProgramme" || of?.type === "programme");
  if (programme) return { gross: model, covers: coversIn(programme) };
  const layers = distinct(queries.flatMap(coversIn));
  const own = coversOn(model);
  if (layers.length === 0 && own.length > 0 && "model" in model) return { gross: model.model, covers: own };
  // A stop loss is priced on the gross total, so it is no protection of what the other layers leave.
  const onClaims = layers.filter(({ basis }) => basis !== "total");
  return { gross: model, covers: onClaims.length > 0 ? onClaims : layers };
}

/** Whether every total in the model is of one year. A single claim is of none. */
function isYearly(model: Resolved): boolean {
  if (model.kind === "process") return model.model.horizon === 1;
  if (model.kind === "table") return model.years === 1;
  return model.kind !== "claim" && partsOf(model).every(isYearly);
}

function tableOf(periods: readonly number[], curves: readonly Curve[], kept: readonly number[]): Table {
  const cellOf = (point?: Point): Cell =>
    point ? { value: point.value, text: earned(Number(point.value.toPrecision(DIGITS)), point.error, DIGITS) } : "";
  const rows = periods.flatMap((period, i) =>
    kept.includes(period)
      ? [[{ value: period, text: plain(period) }, ...curves.map(({ points }) => cellOf(points[i]))]]
      : [],
  );
  return {
    rows: [["Return period", ...curves.map(({ name }) => name)], ...rows],
    alignments: ".".repeat(curves.length + 1),
  };
}

/** @param hasTable Whether the job's own results already list return periods. */
export function exceedanceSection({ job, ask, ranks }: Subject, hasTable: boolean): Section {
  const { gross, covers } = placementOf(job);
  const periods = PERIODS.filter((period) => period <= Math.max(ranks?.count ?? Infinity, 2));
  // Of N periods, the k-th largest loss is the quantile of their law at (k − 1/2)/N. At k/N, it would be the next one.
  const ofLaw = ranks ? periods.map((period) => 1 / Math.max(1 / period - 0.5 / ranks.count, 0.5 / period)) : periods;
  const curveOf = (look: Omit<ExceedanceCurve, "losses">, model: Model, of?: Query["of"], answer = ask): Curve[] => {
    const { method, paths, seed } = job;
    const queries = [{ type: "returnPeriod", at: answer === ask ? ofLaw : periods, of } as const];
    const answers = answer({ model, queries, tolerance: TOLERANCE, method, paths, seed });
    const isSimulated = answers.some(({ result }) => !result || result.method === "simulation");
    return answers.some(pointOf) ? [{ ...look, points: answers.map(pointOf), isSimulated }] : [];
  };
  const retained = { type: "programme", covers, side: "retained" } as const;
  const net = covers.length > 0 ? curveOf({ name: "Net AEP", isDashed: true }, gross, retained) : [];
  // If the model is itself what the covers pay, the job's figures are of that.
  const isCeded = gross !== job.model && !("side" in job.model && job.model.side === "retained");
  const ceded = isCeded ? curveOf({ name: "Ceded AEP", isCeded }, job.model) : [];
  // A net has no ranks, and must be read as its gross is.
  const whole = net.length === 0 && ranks ? ranks.ask : ask;
  const prefix = net.length > 0 ? "Gross " : "";
  const largest = curveOf({ name: `${prefix}OEP`, onEachClaim: true }, gross, { type: "largestClaim" }, whole);
  const real = withoutMeasures(gross);
  const unloaded = real === gross ? [] : curveOf({ name: `${prefix}AEP, unloaded`, isLoaded: true }, real);
  const curves = [
    ...curveOf({ name: `${prefix}AEP` }, gross, undefined, whole),
    ...ceded,
    ...net,
    ...largest,
    ...unloaded,
  ];
  if (curves.length === 0) return { title: "Exceedance", lead: ["No return period of this model could be computed."] };

  const bands = distinct([...covers.flatMap(bandsOfCover), ...(job.queries ?? []).flatMap(bandsOf)]);
  const inYears = isYearly(resolve(gross));
  const drawn = curves.map((curve) => ({ ...curve, losses: curve.points.map((point) => point?.value ?? null) }));
  const top = Math.max(...drawn.flatMap(({ losses }) => losses.map(Number)));
  const named = (kept: (curve: Curve) => boolean): string =>
    curves.flatMap((curve) => (kept(curve) ? curve.name : [])).join(", ");
  const [rough, broken] = [named(({ isSimulated }) => isSimulated), named(({ points }) => points.includes(undefined))];
  const netOf = covers.every(({ basis }) => basis !== "total") ? "the covers on each claim or event" : "the covers";
  const sentences = [
    `AEP is the curve of the total${largest.length > 0 ? ", and OEP that of the largest claim or event" : ""}.`,
    !inYears && "A return period counts independent draws of the whole model, not years.",
    net.length > 0 && `Net is what ${netOf} leave, before any premium.`,
    net.length === 0 && covers.length > 0 && "There is no net curve: the layers overlap, or it could not be computed.",
    bands.length > 0 && "Each layer is shaded in the colour of the curve that it applies to.",
    bands.some(({ from }) => from > top) && "Some layers lie above the curves.",
    covers.some(({ stage = 1 }) => stage > 1) && "A cover of a later stage reads the net of the earlier ones.",
    unloaded.length > 0 && "The curves are under the model's change of measure, except the unloaded one.",
    rough && `Simulated or rough: ${rough}.`,
    broken && `Points that could not be computed are left out of ${broken}.`,
  ];
  return {
    title: "Exceedance",
    chart: exceedanceChart({ periods, curves: drawn, bands, inYears }),
    table: hasTable ? undefined : tableOf(periods, curves, RETURN_PERIODS),
    data: tableOf(periods, curves, periods),
    caption: sentences.filter(Boolean).join(" "),
  };
}
