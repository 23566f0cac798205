// Period and event loss tables as models. The readers make them, and they may also be written by hand.
import * as v from "valibot";
import { EventSeverity, preciseSum } from "../event-severity.js";
import { listOf, nameSchema, node, wholeNumber, withRule, type Schema } from "../fields.js";
import { cached } from "../lazy.js";
import { LIMITS } from "../limits.js";
import { checkUnloaded } from "../loading.js";
import { build } from "../models.js";
import { IDENTITY } from "../payout.js";
import type { Driven, Table } from "../resolved.js";
import { MOST_YEARS, type Rows } from "../table-rows.js";
import type { AggregateClaims, EventTable, Fields, PeriodTable } from "../types.js";
import type { Definition } from "./definition.js";

const COLUMN = "a list of finite numbers, 0 or more";

function isColumn(input: unknown): boolean {
  if (!Array.isArray(input) && !ArrayBuffer.isView(input)) return false;
  const list = input as ArrayLike<unknown>;
  for (let i = 0; i < list.length; i++) {
    const value = list[i];
    if (!(typeof value === "number" && value >= 0 && value <= LIMITS.largest)) return false;
  }
  return true;
}

/** Millions of rows are checked by a plain loop. The schema for each item only describes them, or names a bad one. */
function column(): Schema<readonly number[]> {
  const each = listOf(
    v.pipe(v.number(COLUMN), v.minValue(0, COLUMN), v.maxValue(LIMITS.largest, COLUMN)),
    0,
    LIMITS.values,
  );
  const copy = v.pipe(
    v.unknown(),
    v.transform((input) => Array.from(input as ArrayLike<number>)),
  );
  return v.lazy((input) => (isColumn(input) ? copy : each));
}

const rowFields = (): Record<string, Schema<unknown>> => ({
  starts: column(),
  losses: column(),
  names: v.optional(listOf(nameSchema, 1, LIMITS.parts)),
  parts: v.optional(column()),
});

type Listed = PeriodTable | EventTable;

function withRowRules<T extends Listed>(schema: Schema<T>, outcomes: (table: T) => number): Schema<T> {
  const areStarts = (table: T): boolean =>
    table.starts.length === outcomes(table) + 1 &&
    table.starts.at(-1) === table.losses.length &&
    table.starts.every((start, i) => Number.isInteger(start) && (i === 0 ? start === 0 : start >= table.starts[i - 1]));
  const areParts = ({ parts, names, losses }: T): boolean =>
    parts && names
      ? parts.length === losses.length && parts.every((part) => Number.isInteger(part) && part < names.length)
      : !parts && !names;
  return withRule(
    withRule(
      schema,
      "starts",
      areStarts,
      `for each period or event the place of its first loss, rising from 0, and then the number of losses`,
    ),
    "parts",
    areParts,
    "for each loss the place of its part in names, from 0",
  );
}

const splitOf = ({ names, parts, ...rest }: Listed): Table["split"] =>
  names && parts && { names, parts, events: "events" in rest ? rest.events : undefined };

export const periodTableNode: Definition<PeriodTable> = {
  schema() {
    const fields = node("periodTable", {
      weights: column(),
      ...rowFields(),
      events: v.optional(column()),
      totalsOnly: v.optional(v.boolean("true or false")),
      horizon: v.optional(wholeNumber(1, MOST_YEARS)),
    }) as unknown as Schema<PeriodTable>;
    const weighted = withRule(
      fields,
      "weights",
      ({ weights }) => preciseSum(weights) <= 1 + 1e-6,
      "probabilities that sum to at most 1",
    );
    const joined = withRule(
      weighted,
      "events",
      ({ events, parts }) => !events || events.length === parts?.length,
      "a number for each loss, beside parts",
    );
    return withRowRules(joined, ({ weights }) => weights.length);
  },
  resolve(model, { loading, path }) {
    checkUnloaded(loading, "no change of measure: a period loss table has no rates to load. Use a distortion instead");
    const { horizon: years = 1, totalsOnly } = model;
    return { kind: "table", rows: model, payout: IDENTITY, years, totalsOnly, split: splitOf(model), path };
  },
};

/** The law of the total of the events, each at its rate times `weightOf` it. */
export function claimsOfEvents(
  table: EventTable,
  weightOf: (event: number, loss: number) => number = () => 1,
): AggregateClaims {
  const { rates, starts, losses, deviations, exposures } = table;
  const events = new EventSeverity();
  for (let event = 0; event < rates.length; event++) {
    let loss = 0;
    for (let row = starts[event]; row < starts[event + 1]; row++) loss += losses[row];
    const rate = rates[event] * weightOf(event, loss);
    if (rate > 0) events.add(rate, loss, deviations?.[event] ?? 0, exposures?.[event] ?? 0);
  }
  const { rate, severity } = events.finish();
  const nothing = { type: "discrete", values: [0] } as const;
  return {
    type: "aggregateClaims",
    arrivals: { type: "poisson", rate },
    severity: rate > 0 ? severity : nothing,
    horizon: 1,
  };
}

const prepared = new WeakMap<EventTable, { claims: AggregateClaims; rows: Rows }>();

export const eventTableNode: Definition<EventTable> = {
  schema() {
    const optional = v.optional(column());
    const fields = node("eventTable", {
      rates: column(),
      ...rowFields(),
      deviations: optional,
      exposures: optional,
    }) as unknown as Schema<EventTable>;
    const fit = ({ rates, deviations, exposures }: EventTable): boolean =>
      (!deviations && !exposures) || (deviations?.length === rates.length && exposures?.length === rates.length);
    const rated = withRule(
      fields,
      "rates",
      ({ rates }) => preciseSum(rates) <= LIMITS.largest,
      "rates with a finite sum",
    );
    return withRowRules(
      withRule(rated, "exposures", fit, "an exposure and a deviation for each event, or neither"),
      ({ rates }) => rates.length,
    );
  },
  resolve(model, { loading, path, resolve }) {
    const { claims, rows } = cached(prepared, model, () => {
      const rate = preciseSum(model.rates) || 1;
      return {
        claims: claimsOfEvents(model),
        rows: { ...model, weights: Float64Array.from(model.rates, (own) => own / rate) },
      };
    });
    const events = resolve(claims, path, loading) as Driven;
    const uncertain = model.deviations?.some((deviation) => deviation > 0);
    return {
      kind: "table",
      rows,
      payout: IDENTITY,
      years: 1,
      events,
      source: model,
      isUncertain: uncertain,
      split: splitOf(model),
      path,
    };
  },
};

/**
 * Simulated periods, of which each year draws one. Its claims are the losses of that period, in their order.
 * @example periodTable({ weights: [0.1, 0.1], starts: [0, 2, 3], losses: [100, 50, 100] })
 * @throws {ModelError} If the columns do not fit one another.
 */
export const periodTable = (fields: Fields<PeriodTable>): PeriodTable => build("periodTable", fields);

/**
 * One year of Poisson events, each of which brings a claim to some of the parts.
 * @example eventTable({ rates: [0.1], starts: [0, 2], losses: [30, 70], parts: [0, 1], names: ["Home", "Motor"] })
 * @throws {ModelError} If the columns do not fit one another.
 */
export const eventTable = (fields: Fields<EventTable>): EventTable => build("eventTable", fields);
