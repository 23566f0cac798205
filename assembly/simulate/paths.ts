// Runs the tree of a plan, path after path.
import { get, set } from "../memory";
import { first } from "../simd/pair";
import { points } from "./batch";
import { Terms } from "./claims";
import { Refusal, refuse } from "./host";
import { drawSizes } from "./laws";
import { Payout } from "./payout";
import { addressOf, record, whole } from "./plan";
import { allowWork, Process } from "./process";
import { startStream } from "./random";
import { Cell, Source } from "./source";
import { tally } from "./tally";

const enum Kind {
  Process,
  Claim,
  Sum,
  Largest,
}

/** A sum or a largest claim, with the payout on it if any. Its parts follow this record. */
@unmanaged
class Group {
  kind: f64;
  payout: f64;
  count: f64;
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

function run(node: f64): f64 {
  const group = record<Group>(node);
  if (group.kind == Kind.Process) return record<Process>(node).run();
  if (group.kind == Kind.Claim) return runClaim(record<Claim>(node));
  const largestBefore = tally.largest;
  tally.largest = 0;
  let value = 0.0;
  for (let i = 0; i < whole(group.count); i++) value += run(get(addressOf(node) + offsetof<Group>(), i));
  if (group.kind == Kind.Largest) value = tally.largest;
  tally.largest = max(tally.largest, largestBefore);
  return group.payout == 0 ? value : first(record<Payout>(group.payout).pay(f64x2.splat(value)));
}

/** Writes four columns of `count` to `target`: totals, claim counts, largest claims and logs of likelihood ratios. */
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
  for (let i = 0; i < count; i++) {
    startStream(<u64>seed, <u64>firstPath + <u64>i);
    allowWork(mostPoints);
    tally.claims = 0;
    tally.largest = 0;
    tally.logRatio = 0;
    set(target, i, run(root));
    set(target, count + i, tally.claims);
    set(target, 2 * count + i, tally.largest);
    set(target, 3 * count + i, tally.logRatio);
  }
}
