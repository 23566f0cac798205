// Laws of sizes. Every record of a law starts with its kind, which is a family's code if it is not negative.
import { get, set } from "../memory";
import { severityQuantile, severityUpperQuantile } from "../severities";
import { first } from "../simd/pair";
import { Batch, depth } from "./batch";
import { drawFamily, Family } from "./families";
import { lawAt } from "./host";
import { runNested } from "./paths";
import { Payout } from "./payout";
import { addressOf, item, record, whole } from "./plan";
import { nextBits, uniform } from "./random";
import { tally } from "./tally";

const enum Kind {
  Atom = -1,
  Choice = -2,
  Slice = -3,
  OfTime = -4,
  Paid = -5,
  Stretch = -6,
  Nested = -7,
  TiltedSum = -8,
}

/** An atom holds its size, a nested law its node, and a law that depends on time its number for the host. */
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

/** What a payout pays on a law. */
@unmanaged
class Paid {
  kind: f64;
  law: f64;
  payout: f64;
}

/** start + slope·(X − from), for a family's X given that it lies from `from` to `to`. */
@unmanaged
class Stretch {
  kind: f64;
  law: f64;
  from: f64;
  to: f64;
  /** Whether the two levels, at the ends, are survivals or else values of the cdf. */
  upper: f64;
  first: f64;
  last: f64;
  start: f64;
  slope: f64;
  least: f64;
  most: f64;
}

/** A sum whose terms, which follow this record, are slices that stand in for the weight exp(−tilt·y). */
@unmanaged
class TiltedSum {
  kind: f64;
  tilt: f64;
  count: f64;
}

const SINGLE = memory.data(32, 16);
/** A slice at least this likely is found by drawing until it is hit. */
const LIKELY: f64 = 0.1;

function drawSingle(family: f64): f64 {
  set(SINGLE, 1, 1);
  drawFamily(record<Family>(family), SINGLE, 1);
  return get(SINGLE, 0);
}

/** A family's draw, given that it lies from `low` to `high`, where its tail runs from `level` to level + change. */
function drawWithin(law: f64, low: f64, high: f64, upper: bool, level: f64, change: f64): f64 {
  let size: f64;
  if (abs(change) < LIKELY) {
    const family = record<Family>(law);
    const code = <i32>family.code;
    const tail = level + uniform() * change;
    size = upper
      ? severityUpperQuantile(code, family.a, family.b, family.c, tail)
      : severityQuantile(code, family.a, family.b, family.c, tail);
    return min(max(size, low), high);
  }
  do size = drawSingle(law);
  while (size < low || size > high);
  return size;
}

function drawStretch(stretch: Stretch): f64 {
  const gross = drawWithin(
    stretch.law,
    stretch.from,
    stretch.to,
    stretch.upper != 0,
    stretch.last,
    stretch.first - stretch.last,
  );
  return min(max(stretch.start + stretch.slope * (gross - stretch.from), stretch.least), stretch.most);
}

/** NaN, which thinning drops, unless every term is kept. */
function drawTiltedSum(law: f64): f64 {
  const sum = record<TiltedSum>(law);
  let total = 0.0;
  for (let i = 0; i < whole(sum.count); i++) {
    const slice = record<Slice>(choose(get(addressOf(law) + offsetof<TiltedSum>(), i)));
    const size = drawSlice(slice);
    if (!(uniform() < Math.exp((slice.tilt - sum.tilt) * size - slice.logBound))) return NaN;
    total += size;
  }
  return total;
}

function drawComponent(law: f64): f64 {
  const kind = record<Law>(law).kind;
  if (kind == Kind.Atom) return record<Law>(law).value;
  return kind >= 0 ? drawSingle(law) : drawComposite(law, kind);
}

function drawComposite(law: f64, kind: f64): f64 {
  if (kind == Kind.Stretch) return drawStretch(record<Stretch>(law));
  if (kind == Kind.Nested) return runNested(record<Law>(law).value);
  if (kind == Kind.TiltedSum) return drawTiltedSum(law);
  const paid = record<Paid>(law);
  return first(record<Payout>(paid.payout).pay(f64x2.splat(drawOne(paid.law))));
}

function drawSlice(slice: Slice): f64 {
  if (slice.probability == 1) return drawComponent(slice.law);
  return drawWithin(slice.law, slice.low, slice.high, true, slice.beyond, slice.probability);
}

/** One of the records of a choice, or the record itself if it is none. */
@inline
export function choose(law: f64): f64 {
  return record<Law>(law).kind == Kind.Choice ? chooseColumn(law) : law;
}

function chooseColumn(law: f64): f64 {
  // The top half of the product is the column, with a bias below 2^−43. A draw of its own settles the alias.
  const count = <u64>record<Choice>(law).count;
  const bits = nextBits();
  const position = ((bits >> 32) * count + (((bits & 0xffffffff) * count) >> 32)) >> 32;
  const column = item<Column>(law + 2, <i32>position);
  return select<f64>(column.law, column.alias, uniform() < column.threshold);
}

/** One draw of a law that has no slices, and does not depend on time. */
export function drawOne(law: f64): f64 {
  return drawComponent(choose(law));
}

/** Fills the batch's sizes and, for slices, the logs of their bounds. Only a law of time reads the times. */
@inline
export function drawSizes(law: f64, batch: Batch): void {
  if (load<f64>(addressOf(law)) >= 0) drawFamily(record<Family>(law), batch.sizes, batch.count);
  else drawOneByOne(law, batch);
}

function drawOneByOne(law: f64, batch: Batch): void {
  const count = batch.count;
  if (record<Law>(law).kind == Kind.Paid) {
    const gross = record<Paid>(law).law;
    if (record<Law>(gross).kind >= 0) drawFamily(record<Family>(gross), batch.sizes, count);
    else drawOneByOne(gross, batch);
    return record<Payout>(record<Paid>(law).payout).payAll(batch.sizes, count);
  }
  for (let i = 0; i < count; i++) {
    let chosen = law;
    if (record<Law>(chosen).kind == Kind.OfTime) chosen = lawAt(record<Law>(chosen).value, get(batch.times, i), depth);
    chosen = choose(chosen);
    if (record<Law>(chosen).kind != Kind.Slice) {
      set(batch.sizes, i, drawComponent(chosen));
      continue;
    }
    const slice = record<Slice>(chosen);
    const size = drawSlice(slice);
    set(batch.sizes, i, size);
    set(batch.spare, i, slice.tilt == 0 ? slice.logBound : slice.logBound - slice.tilt * size);
    tally.logRatio -= slice.logBoost;
  }
}
