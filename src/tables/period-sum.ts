// The sum of period loss tables of one simulation, period by period.
import { describe } from "../model/errors.js";
import { TableError } from "./errors.js";
import { NO_ID } from "./ids.js";
import { filterItems, firstItems, flagsOf, grouped, repeatsAmong, runStarts, valuesAt } from "./items.js";
import type { Occurrences } from "./occurrences.js";
import type { Duplicates } from "./options.js";
import type { Weighing } from "./period-weights.js";
import { Periods } from "./periods.js";
import { askIfSameEvents, originOf, placeOf, stacked, type Named } from "./several.js";
import { refuseMixedUnits } from "./units.js";

/** One item for each occurrence in one file. */
export interface PeriodRows extends Omit<Occurrences, "periods">, Weighing {
  readonly samples: number;
  readonly rowsUsed: number;
  /** With `parts`, the items are the parts of occurrences, and this holds the first row of the occurrence of each. */
  readonly occurrences?: Float64Array;
}

type Parts = readonly Named<PeriodRows>[];

/** Whether each loss is one event's, and not a period's total. */
export const isByEvent = ({ ids, items, starts }: PeriodRows): boolean =>
  ids !== undefined || starts.length <= items.length;

function refuseOtherSimulation(parts: Parts): void {
  const [first] = parts;
  const other = parts.find(({ periods, samples }) => periods !== first.periods || samples !== first.samples);
  if (!other) return;
  const option = other.periods === first.periods ? "samples" : "periods";
  const counts = `${describe(first.name)} has ${first[option]} ${option} and ${describe(other.name)} has ${other[option]}`;
  throw new TableError(`${counts}, so they cannot be added period by period`, {
    option,
    setting: "if they do come from simulations of one length",
  });
}

/** For each item, how often its event has already occurred in its period. The second in one file meets the second in another. */
function ordinalsOf({ table, items, starts, ids, models }: PeriodRows): Float64Array {
  const [ordinals, counts] = [new Float64Array(table.rows.length), new Int32Array(table.rows.length)];
  if (!ids) return ordinals;
  const repeats = repeatsAmong(items, models ? [ids.codes, models.codes] : [ids.codes], starts);
  repeats.items.forEach((item, i) => (ordinals[item] = ++counts[repeats.firsts[i]]));
  return ordinals;
}

/** Adds the losses of each event that several tables have in one period, and returns the items that are left. */
function addSharedEvents(
  parts: Parts,
  all: Int32Array,
  starts: Uint32Array,
  losses: Float64Array,
  rule?: Duplicates,
): Int32Array {
  const event = [stacked(parts, ({ ids }) => ids?.codes, NO_ID), stacked(parts, ordinalsOf)];
  if (parts.every(({ models }) => models)) event.push(stacked(parts, ({ models }) => models?.codes));
  const { items, firsts } = repeatsAmong(all, event, starts);
  items.forEach((position, i) => {
    const [{ table, ids }, item] = originOf(parts, position);
    if (rule === undefined) {
      const places = `${placeOf(parts, firsts[i])} and in ${placeOf(parts, position)}`;
      throw askIfSameEvents(
        `the event ${describe(table.cellAt(item, ids!.column))} is in ${places}, in one period`,
        true,
      );
    }
    losses[firsts[i]] += losses[position];
    table.adjusted.add(table.rows[item], "added to the same event in an earlier table");
  });
  const isAdded = flagsOf(all.length, items);
  return filterItems(all, (item) => !isAdded[item]);
}

/** @throws {TableError} If the tables have different periods, or share events and `rule` does not say what that means. */
export function addedPeriods(parts: Parts, rule?: Duplicates): Periods {
  refuseOtherSimulation(parts);
  refuseMixedUnits(parts.map(({ losses }) => losses.column));
  const { periods, samples } = parts[0];
  const keys = [
    stacked(parts, (part) => part.keys[0]),
    ...(samples > 1 ? [stacked(parts, (part) => part.keys[1])] : []),
  ];
  const losses = stacked(parts, (part) => part.losses.values);
  const { items: all, starts: runs } = grouped(firstItems(losses.length), keys);
  const items = rule === "separate" ? all : addSharedEvents(parts, all, runs, losses, rule);
  const starts = runStarts(items, keys);
  const weightAt = (position: number): number => {
    const [part, item] = originOf(parts, position);
    return part.weightOf(item) / samples;
  };
  const weights = new Float64Array(runs.length - 1).map((_, run) => {
    const [first, last] = [all[runs[run]], all[runs[run + 1] - 1]];
    if (Math.abs(weightAt(last) - weightAt(first)) <= 1e-4 * weightAt(first)) return weightAt(first);
    throw new TableError(`one period has different weights in ${placeOf(parts, first)} and in ${placeOf(parts, last)}`);
  });
  if (weights.reduce((sum, weight) => sum + weight) > 1 + 1e-9) {
    throw new TableError("the tables number their periods differently, so they cannot be added period by period");
  }
  return new Periods(periods * samples, { weights, starts, losses: valuesAt(losses, items) }, parts.every(isByEvent));
}
