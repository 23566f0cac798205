// Laws of sizes. Every record of a law starts with its kind, which is a family's code if it is not negative.
import { get, set } from "../memory";
import { severityUpperQuantile } from "../severities";
import { Batch } from "./batch";
import { drawFamily, Family } from "./families";
import { lawAt } from "./host";
import { addressOf, item, record } from "./plan";
import { nextBits, uniform } from "./random";
import { tally } from "./tally";

const enum Kind {
  Atom = -1,
  Choice = -2,
  Slice = -3,
  OfTime = -4,
}

/** An atom holds its size, and a law that depends on time holds its number for the host. */
@unmanaged
class Law {
  kind: f64;
  value: f64;
}

/** Walker's alias table, whose columns follow this record. */
@unmanaged
class Choice {
  kind: f64;
  count: f64;
}


@unmanaged
class Column {
  threshold: f64;
  law: f64;
  alias: f64;
}

/** A law given that it lies from `low` to `high`, which stands in for a weight of at most exp(logBound − tilt·y). */
@unmanaged
class Slice {
  kind: f64;
  law: f64;
  low: f64;
  high: f64;
  /** The law's survival at `high`, and the probability of the slice. */
  beyond: f64;
  probability: f64;
  logBound: f64;
  tilt: f64;
  /** How much more often importance sampling picks this slice. */
  logBoost: f64;
}

const SINGLE = memory.data(32, 16);
/** A slice at least this likely is found by drawing until it is hit. */
const LIKELY: f64 = 0.1;

function drawPlain(law: f64): f64 {
  if (record<Law>(law).kind == Kind.Atom) return record<Law>(law).value;
  set(SINGLE, 1, 1);
  drawFamily(record<Family>(law), SINGLE, 1);
  return get(SINGLE, 0);
}

function drawSlice(slice: Slice): f64 {
  if (slice.probability == 1) return drawPlain(slice.law);
  if (slice.probability < LIKELY) {
    const law = record<Family>(slice.law);
    const size = severityUpperQuantile(
      <i32>law.code,
      law.a,
      law.b,
      law.c,
      slice.beyond + uniform() * slice.probability,
    );
    return min(max(size, slice.low), slice.high);
  }
  let size: f64;
  do size = drawPlain(slice.law);
  while (size < slice.low || size > slice.high);
  return size;
}

function choose(law: f64): f64 {
  // The top half of the product is the column, with a bias below 2^−43. A draw of its own settles the alias.
  const count = <u64>record<Choice>(law).count;
  const bits = nextBits();
  const position = ((bits >> 32) * count + (((bits & 0xffffffff) * count) >> 32)) >> 32;
  const column = item<Column>(law + 2, <i32>position);
  return select<f64>(column.law, column.alias, uniform() < column.threshold);
}

/** Fills the batch's sizes and, for slices, the logs of their bounds. Only a law of time reads the times. */
@inline
export function drawSizes(law: f64, batch: Batch): void {
  if (load<f64>(addressOf(law)) >= 0) drawFamily(record<Family>(law), batch.sizes, batch.count);
  else drawOneByOne(law, batch);
}

function drawOneByOne(law: f64, batch: Batch): void {
  const count = batch.count;
  for (let i = 0; i < count; i++) {
    let chosen = law;
    if (record<Law>(chosen).kind == Kind.OfTime) chosen = lawAt(record<Law>(chosen).value, get(batch.times, i));
    if (record<Law>(chosen).kind == Kind.Choice) chosen = choose(chosen);
    if (record<Law>(chosen).kind != Kind.Slice) {
      set(batch.sizes, i, drawPlain(chosen));
      continue;
    }
    const slice = record<Slice>(chosen);
    const size = drawSlice(slice);
    set(batch.sizes, i, size);
    set(batch.spare, i, slice.tilt == 0 ? slice.logBound : slice.logBound - slice.tilt * size);
    tally.logRatio -= slice.logBoost;
  }
}
