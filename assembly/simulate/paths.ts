// Runs the tree of a plan, path after path.
import { get, set } from "../memory";
import { first, second } from "../simd/pair";
import { DEEPEST, depth, points, setDepth } from "./batch";
import { Terms, worth } from "./claims";
import { Seed } from "./counts";
import { Refusal, refuse } from "./host";
import { choose, drawOne, drawSizes } from "./laws";
import { Occurrences } from "./occurrences";
import { Payout } from "./payout";
import { addressOf, record, whole } from "./plan";
import { Process } from "./process";
import { controlValue, isNoting, ledger, Programme, setLedger } from "./programme";
import { nextBits, startStream, STATE, uniform } from "./random";
import { Cell, Source } from "./source";
import { Table } from "./tables";
import { tally } from "./tally";
import { allowWork, spend } from "./work";

const enum Kind {
  Process,
  Claim,
  Sum,
  Largest,
  Either,
  Given,
  Programme,
  Seed,
  Occurrences,
  Table,
}

/** A sum, a largest claim, or either of several, times any factor and then paid. Its parts follow this record. */
@unmanaged
class Group {
  kind: f64;
  factor: f64;
  payout: f64;
  /** Whether the payout is also what is paid on its largest claim. */
  paysClaims: f64;
  count: f64;
}

/** 0 with the probability `zero`, and otherwise the part, given a value in (above, below] and at least `claims`. */
@unmanaged
class Given {
  kind: f64;
  part: f64;
  zero: f64;
  above: f64;
  below: f64;
  claims: f64;
  /** About the points of one try, and its number for the host. */
  cost: f64;
  subject: f64;
}


@unmanaged
class Claim {
  kind: f64;
  source: f64;
  terms: f64;
  /** What each draw adds to the log of the likelihood ratio. */
  logMass: f64;
}

const MOST_REJECTIONS = 100_000;

function runClaim(claim: Claim): f64 {
  const source = record<Source>(claim.source);
  const terms = record<Terms>(claim.terms);
  set(points.times, 0, 0);
  points.count = 0;
  for (let tries = 0; points.count == 0; tries++) {
    if (tries == MOST_REJECTIONS) refuse(Refusal.TooManyRejections, terms.process, tries, 0);
    points.count = 1;
    drawSizes(record<Cell>(source.cells).law, points);
    tally.logRatio += claim.logMass;
    if (source.thinned != 0) source.thin(points, terms.process);
  }
  tally.total = 0;
  terms.settle(points);
  return tally.total;
}

/** Tries until the condition holds. The tries are not reported, so a report draws the last one again. */
function runGiven(given: Given): f64 {
  if (given.zero > 0 && uniform() < given.zero) return 0;
  const reporting = tally.reporting;
  const claims = tally.claims;
  const arrivals = tally.arrivals;
  const largest = tally.largest;
  const noted = isNoting() ? ledger.count : 0;
  tally.reporting = false;
  for (let tries = 0; tries < MOST_REJECTIONS; tries++) {
    const firstWords = v128.load(STATE);
    const lastWords = v128.load(STATE, 16);
    const value = run(given.part);
    const holds = value > given.above && value <= given.below && tally.arrivals - arrivals >= given.claims;
    if (holds && !reporting) return value;
    tally.claims = claims;
    tally.arrivals = arrivals;
    tally.largest = largest;
    if (isNoting()) ledger.count = noted;
    spend(given.cost, given.subject);
    if (!holds) continue;
    v128.store(STATE, firstWords);
    v128.store(STATE, lastWords, 16);
    tally.reporting = true;
    return run(given.part);
  }
  refuse(Refusal.RareCondition, given.subject, MOST_REJECTIONS, 0);
  return NaN;
}

function runProgramme(programme: Programme): f64 {
  const outer = ledger;
  setLedger(programme);
  programme.count = 0;
  run(programme.part);
  setLedger(outer);
  return programme.settle();
}

function run(node: f64): f64 {
  const kind = record<Group>(node).kind;
  if (kind == Kind.Process) return record<Process>(node).run();
  if (kind == Kind.Claim) return runClaim(record<Claim>(node));
  if (kind == Kind.Programme) return runProgramme(record<Programme>(node));
  if (kind == Kind.Occurrences) return record<Occurrences>(node).run();
  if (kind == Kind.Table) return record<Table>(node).run();
  if (kind == Kind.Seed) {
    record<Seed>(node).bits = <f64>(nextBits() >> 11);
    return 0;
  }
  return kind == Kind.Given ? runGiven(record<Given>(node)) : runGroup(node);
}

function runGroup(node: f64): f64 {
  const group = record<Group>(node);
  const parts = addressOf(node) + offsetof<Group>();
  const largestBefore = tally.largest;
  tally.largest = 0;
  let value = 0.0;
  if (group.kind == Kind.Either) value = run(choose(get(parts, 0)));
  else for (let i = 0; i < whole(group.count); i++) value += run(get(parts, i));
  let largest = tally.largest;
  if (group.kind == Kind.Largest) value = largest;
  if (group.factor != 0) {
    const factor = drawOne(group.factor);
    value = worth(value, factor);
    largest = worth(largest, factor);
  }
  if (group.payout != 0) {
    const paid = record<Payout>(group.payout).pay(f64x2(value, largest));
    value = first(paid);
    if (group.paysClaims != 0) largest = second(paid);
  }
  tally.largest = largest > largestBefore ? largest : largestBefore;
  return value;
}

/** The value of a node that serves as a size. Its own claims are no claims of the path. */
export function runNested(node: f64): f64 {
  const total = tally.total;
  const claims = tally.claims;
  const arrivals = tally.arrivals;
  const largest = tally.largest;
  const interest = tally.interest;
  const reporting = tally.reporting;
  tally.reporting = false;
  if (depth == DEEPEST) refuse(Refusal.TooDeep, 0, DEEPEST, 0);
  const outer = ledger;
  setLedger(changetype<Programme>(0));
  setDepth(depth + 1);
  const value = run(node);
  setLedger(outer);
  setDepth(depth - 1);
  tally.total = total;
  tally.interest = interest;
  tally.claims = claims;
  tally.arrivals = arrivals;
  tally.largest = largest;
  tally.reporting = reporting;
  return value;
}

/** Writes five columns of `count` to `target`: totals, claim counts, largest claims, log likelihood ratios and controls. */
export function runPaths(
  root: f64,
  seed: f64,
  firstPath: f64,
  count: i32,
  mostPoints: f64,
  reporting: bool,
  target: usize,
): void {
  tally.reporting = reporting;
  setDepth(0);
  setLedger(changetype<Programme>(0));
  for (let i = 0; i < count; i++) {
    startStream(<u64>seed, <u64>firstPath + <u64>i);
    allowWork(mostPoints);
    tally.claims = 0;
    tally.arrivals = 0;
    tally.largest = 0;
    tally.logRatio = 0;
    set(target, i, inline.always(run(root)));
    set(target, count + i, tally.claims);
    set(target, 2 * count + i, tally.largest);
    set(target, 3 * count + i, tally.logRatio);
    set(target, 4 * count + i, controlValue);
  }
}
