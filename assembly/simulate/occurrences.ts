// Points that several parts share: events that bring a claim to each, or catastrophes that set off claims in each.
import { get, set } from "../memory";
import { Batch, DEEPEST, DENSE, depth, points, setDepth } from "./batch";
import { Terms } from "./claims";
import { Refusal, refuse, report, reportMixing } from "./host";
import { drawSizes } from "./laws";
import { item, record, whole } from "./plan";
import { Process } from "./process";
import { isNoting, ledger, Programme, setLedger } from "./programme";
import { Cell, Source } from "./source";
import { tally } from "./tally";
import { spend } from "./work";


@unmanaged
class Line {
  process: f64;
  /** Its claim from the event in progress. */
  size: f64;

  /** False if a change of measure thins the claim away, and so the whole event. */
  draw(time: f64): bool {
    const process = record<Process>(this.process);
    const source = record<Source>(process.source);
    let position = 0;
    while (position + 1 < whole(source.cellCount) && item<Cell>(source.cells, position).to < time) position++;
    set(points.times, 0, time);
    points.count = 1;
    drawSizes(item<Cell>(source.cells, position).law, points);
    if (source.thinned != 0) source.thin(points, record<Terms>(process.terms).process);
    this.size = get(points.sizes, 0);
    return points.count > 0;
  }

  settle(time: f64): void {
    set(points.times, 0, time);
    set(points.sizes, 0, this.size);
    points.count = 1;
    record<Terms>(record<Process>(this.process).terms).settle(points);
  }
}

/** Its lines follow this record. */
@unmanaged
export class Occurrences {
  kind: f64;
  source: f64;
  /** With what is paid on each occurrence. */
  terms: f64;
  areShots: f64;
  /** Whether the claims are those of the lines, and not the occurrences. */
  keepsClaims: f64;
  initial: f64;
  lineCount: f64;

  run(): f64 {
    const source = record<Source>(this.source);
    const process = record<Terms>(this.terms).process;
    const batch = points;
    if (depth == DEEPEST) refuse(Refusal.TooDeep, 0, DEEPEST, 0);
    tally.total = 0;
    if (tally.reporting) reportMixing(process, 1, 0);
    batch.restart(true, tally.reporting);
    for (let position = 0; position < whole(source.cellCount); position++) {
      const cell = item<Cell>(source.cells, position);
      batch.enter(cell.mass);
      if (cell.mass > DENSE) spend(cell.mass, process);
      for (let more = true; more;) {
        more = source.next(cell, batch, process);
        this.take(batch);
      }
    }
    if (this.initial > 0) {
      set(batch.times, 0, 0);
      set(batch.sizes, 0, this.initial);
      batch.count = 1;
      this.take(batch);
    }
    return tally.total;
  }

  private line(position: i32): Line {
    return changetype<Line>(changetype<usize>(this) + offsetof<Occurrences>() + <usize>position * offsetof<Line>());
  }

  private take(batch: Batch): void {
    if (tally.reporting && this.areShots != 0 && batch.count > 0)
      report(record<Terms>(this.terms).process, true, batch.times, batch.sizes, batch.count);
    setDepth(depth + 1);
    for (let i = 0; i < batch.count; i++) {
      if (this.keepsClaims != 0) this.bring(get(batch.times, i), get(batch.sizes, i));
      else this.gather(get(batch.times, i), get(batch.sizes, i));
    }
    setDepth(depth - 1);
  }

  /** Adds the claims of one point to the tally. */
  private bring(time: f64, size: f64): void {
    const count = whole(this.lineCount);
    if (this.areShots != 0) {
      for (let i = 0; i < count; i++) record<Process>(this.line(i).process).respondTo(time, size);
      return;
    }
    for (let i = 0; i < count; i++) if (!this.line(i).draw(time)) return;
    for (let i = 0; i < count; i++) this.line(i).settle(time);
  }

  /** Adds them as one claim. What is paid on it is discounted as their sum is. */
  private gather(time: f64, size: f64): void {
    const total = tally.total;
    const claims = tally.claims;
    const arrivals = tally.arrivals;
    const largest = tally.largest;
    const reporting = tally.reporting;
    tally.total = 0;
    tally.interest = 0;
    const outer = ledger;
    tally.reporting = false;
    setLedger(changetype<Programme>(0));
    this.bring(time, size);
    setLedger(outer);
    const worth = tally.total;
    const nominal = worth - tally.interest;
    const hasClaim = tally.claims > claims;
    tally.claims = claims;
    tally.arrivals = arrivals;
    tally.largest = largest;
    tally.reporting = reporting;
    tally.total = 0;
    if (hasClaim) {
      set(points.times, 0, max(time, 0));
      set(points.sizes, 0, nominal);
      points.count = 1;
      record<Terms>(this.terms).settle(points);
      if (isNoting() && worth != nominal) ledger.discountLast(worth / nominal);
    }
    tally.total = total + (worth == nominal ? tally.total : tally.total * (worth / nominal));
  }
}
