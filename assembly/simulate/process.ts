// Schmidt's Algorithm 5.1. The claims of a Cox process are the points of one Poisson process of rate 1, read against
// the cumulated intensity; the shots' shares of that intensity are laid end to end, so that nothing needs sorting.
import { get, set } from "../memory";
import { Batch, DENSE, offspring, points } from "./batch";
import { Terms, worth } from "./claims";
import { Contagion } from "./contagion";
import { Count } from "./counts";
import { report, reportMixing } from "./host";
import { Kernel } from "./kernels";
import { drawSizes } from "./laws";
import { findParents } from "./parents";
import { item, record, whole } from "./plan";
import { isNoting, ledger } from "./programme";
import { Cell, Source } from "./source";
import { tally } from "./tally";
import { spend } from "./work";

const enum Role {
  /** The points are claims. */
  Claims,
  /** The points are shots that set off claims. */
  Catastrophes,
  /** The points are shots, and the result is their sum weighted by g, or by G. */
  Intensity,
  CumulatedIntensity,
}

/** A stretch of time in which catastrophes set off claims. */
@unmanaged
class Window {
  from: f64;
  to: f64;
  law: f64;
  /** Claims drawn for each unit of cumulated intensity, and how many of those importance sampling has added. */
  claims: f64;
  added: f64;
}


@unmanaged
export class Process {
  kind: f64;
  role: f64;
  source: f64;
  terms: f64;
  /** Whether the claims are only counted. */
  counted: f64;
  /** The log of the factor by which importance sampling has made each counted claim more likely. */
  countBoost: f64;
  /** The law of the count, if it is not Poisson. */
  count: f64;
  kernel: f64;
  initial: f64;
  horizon: f64;
  windows: f64;
  windowCount: f64;
  /** Whether anything but a report needs the times of the claims that catastrophes set off. */
  timed: f64;
  /** Set if claims set off claims, or follow a history. */
  contagion: f64;

  run(): f64 {
    if (this.contagion != 0) return this.spread(record<Contagion>(this.contagion));
    const source = record<Source>(this.source);
    const process = record<Terms>(this.terms).process;
    tally.total = 0;
    const batch = points;
    const count = record<Count>(this.count);
    let mixing = this.count != 0 ? count.drawFor(source.cellCount > 0 ? record<Cell>(source.cells).period : 0) : 1;
    if (tally.reporting) reportMixing(process, mixing, 0);
    const placed = tally.reporting || (isNoting() && ledger.timed != 0);
    batch.restart(source.timed != 0, placed);
    if (this.role == Role.Catastrophes) offspring.restart(this.timed != 0, placed);
    const onlyCounted = this.role == Role.Claims && source.timed == 0;
    let initial = this.initial;
    for (let position = 0; position < whole(source.cellCount); position++) {
      const cell = item<Cell>(source.cells, position);
      if (this.count == 0) this.enter(batch, cell.mass, onlyCounted);
      else {
        if (position > 0 && cell.period != item<Cell>(source.cells, position - 1).period) {
          mixing = count.drawFor(cell.period);
          if (tally.reporting) reportMixing(process, mixing, cell.from);
        }
        this.enterCounted(batch, count, cell.mass * mixing, onlyCounted);
      }
      for (let more = true; more;) {
        more = source.next(cell, batch, process);
        if (batch.count == 0) continue;
        if (this.role == Role.Claims) record<Terms>(this.terms).settle(batch);
        else if (cell.from < 0 && this.role == Role.Catastrophes) initial += this.intensityAt(0);
        else this.takeShots();
      }
    }
    if (initial > 0) {
      set(points.times, 0, 0);
      set(points.sizes, 0, initial);
      points.count = 1;
      this.takeShots();
    }
    return tally.total;
  }

  private spread(contagion: Contagion): f64 {
    const source = record<Source>(this.source);
    const process = record<Terms>(this.terms).process;
    const batch = points;
    tally.total = 0;
    if (tally.reporting) reportMixing(process, 1, 0);
    batch.restart(true, tally.reporting);
    contagion.begin();
    for (let position = 0; position < whole(source.cellCount); position++) {
      const cell = item<Cell>(source.cells, position);
      this.enter(batch, cell.mass, false);
      for (let more = true; more;) {
        more = source.next(cell, batch, process);
        if (this.role == Role.Claims) contagion.takeClaims(batch);
        else contagion.takeShots(batch);
      }
    }
    set(batch.times, 0, 0);
    set(batch.sizes, 0, this.initial);
    batch.count = this.initial > 0 ? 1 : 0;
    contagion.takeShots(batch);
    contagion.settle();
    return tally.total;
  }

  /** The claims that one shot of a shared driver sets off. */
  respondTo(time: f64, size: f64): void {
    offspring.restart(this.timed != 0, tally.reporting || (isNoting() && ledger.timed != 0));
    set(points.times, 0, time);
    set(points.sizes, 0, size);
    points.count = 1;
    // What is left of a shot of a stationary past acts as a shot at time 0.
    if (time < 0) {
      set(points.sizes, 0, this.intensityAt(0));
      set(points.times, 0, 0);
    }
    this.setOff(record<Window>(this.windows));
  }

  /** Starts a stretch of arrivals. Claims that are only counted need not be visited one by one. */
  @inline
  private enter(batch: Batch, length: f64, mayCount: bool): void {
    batch.enter(length);
    if (length > DENSE) this.admit(batch, mayCount);
  }

  private enterCounted(batch: Batch, count: Count, length: f64, mayCount: bool): void {
    if (count.given > 0 && !count.isExact) batch.placeFirstWithin(length);
    if (count.isExact) batch.enterExactly(length);
    else batch.enter(length);
    if (length > DENSE) this.admit(batch, mayCount);
  }

  private admit(batch: Batch, mayCount: bool): void {
    if (mayCount && this.counted != 0 && !tally.reporting) {
      tally.total += batch.pending;
      tally.claims += batch.pending;
      tally.arrivals += batch.pending;
      tally.logRatio -= this.countBoost * batch.pending;
      batch.pending = 0;
      return;
    }
    spend(batch.length, record<Terms>(this.terms).process);
  }

  /** The batch's shots, each times g or G at `time`. */
  private intensityAt(time: f64): f64 {
    const cumulate = this.role == Role.CumulatedIntensity;
    record<Kernel>(this.kernel).respond(points.times, points.spare, points.count, time, cumulate);
    let sum = 0.0;
    for (let i = 0; i < points.count; i++) sum += worth(get(points.sizes, i), get(points.spare, i));
    return sum;
  }

  private takeShots(): void {
    const terms = record<Terms>(this.terms);
    const isCox = this.role == Role.Catastrophes;
    if (!isCox) terms.pay(points.sizes, points.count);
    if (tally.reporting) report(terms.process, true, points.times, points.sizes, points.count);
    if (!isCox) tally.total += this.intensityAt(this.horizon);
    for (let position = 0; position < whole(this.windowCount); position++)
      this.setOff(item<Window>(this.windows, position));
  }

  /** The claims that the batch's shots set off within the window. */
  private setOff(window: Window): void {
    const shots = points;
    const claims = offspring;
    const kernel = record<Kernel>(this.kernel);
    const count = shots.count;
    const late = window.from > 0;
    kernel.respond(shots.times, shots.spare, count, window.to, true);
    if (late) kernel.respond(shots.times, shots.origins, count, window.from, true);
    let intensity = 0.0;
    for (let i = 0; i < count; i++) {
      const before = late ? get(shots.origins, i) : 0;
      const share = get(shots.sizes, i) * (get(shots.spare, i) - before);
      set(shots.origins, i, before);
      set(shots.spare, i, intensity);
      if (share > 0) intensity += share;
    }
    if (window.added != 0) tally.logRatio += window.added * intensity;
    this.enter(claims, intensity * window.claims, true);
    for (let more = true; more;) {
      more = claims.fill(0, 1 / window.claims);
      if (claims.count == 0) break;
      if (claims.placed) {
        findParents(shots, claims);
        kernel.invert(claims.origins, claims.times, claims.count, window.to);
      }
      drawSizes(window.law, claims);
      record<Terms>(this.terms).settle(claims);
    }
  }
}
