// Writes a tree as the records of a plan, and answers what the simulator asks while it runs them.
import { ModelError } from "../model/errors.js";
import { IDENTITY, SNAP, type Payout } from "../model/payout.js";
import { log } from "../wasm/elementary.js";
import type { Host, Refusal, Run } from "../wasm/simulation.js";
import { isSliced, OF_TIME, writeLaw, type FixedLaw, type Law } from "./laws.js";
import { SIMULATION_LIMITS } from "./limits.js";
import type { Measure } from "./measure.js";
import { Records } from "./records.js";
import { isGroup, type Stream, type Tree } from "./tree.js";

const [PROCESS, CLAIM, SUM, LARGEST] = [0, 1, 2, 3];
const ROLES = ["claims", "catastrophes", "intensity", "cumulatedIntensity"];

function writePayout(records: Records, payout: Payout): number {
  if (payout.isIdentity) return 0;
  const pieces = payout.pieces.filter(({ slope }, index) => slope !== 0 || payout.jumpsAt(index));
  // 0.1 + 0.2 does not exceed a retention of 0.3.
  const fields = pieces.flatMap(({ from, start, slope, end }) => [
    from * (1 + SNAP),
    from,
    start,
    slope,
    Math.min(start, end),
    Math.max(start, end),
  ]);
  return records.add([payout.atZero, pieces.length, ...fields]);
}

class Planner implements Host {
  readonly records = new Records();
  /** The simulator knows each stream by its place in the order of the tree. */
  private readonly streams: Stream[] = [];
  private readonly lawsOfTime: ((time: number) => FixedLaw)[] = [];
  private readonly written = new Map<Law, number>();

  write(tree: Tree): number {
    if (!isGroup(tree)) return this.writeStream(tree);
    const parts = tree.parts.map((part) => this.write(part));
    const payout = writePayout(this.records, tree.payout ?? IDENTITY);
    return this.records.add([tree.kind === "sum" ? SUM : LARGEST, payout, parts.length, ...parts]);
  }

  private writeLaw(law: Law): number {
    const index =
      this.written.get(law) ??
      (typeof law === "function"
        ? this.records.add([OF_TIME, this.lawsOfTime.push(law) - 1])
        : writeLaw(this.records, law));
    this.written.set(law, index);
    return index;
  }

  private writeSource({ kind, points, cells, delayed, start, interest }: Stream): number {
    const { records } = this;
    const { measure } = points;
    const { gamma = 0, constantGamma = 0 } = measure?.loading ?? {};
    const scale = gamma !== 0 ? measure?.scale : undefined;
    const timed = kind !== "claims" || interest || delayed || measure?.weighted || typeof points.sizes === "function";
    return records.add([
      (delayed ?? points).rate.write(records),
      records.add(cells.flatMap(({ from, to, mass, law }) => [from, to, mass, this.writeLaw(law)])),
      cells.length,
      delayed ? this.writeLaw(delayed.delay) : 0,
      kind === "claims" ? start : 0,
      timed ? 1 : 0,
      measure ? 1 : 0,
      ...(scale
        ? [gamma, (measure as Measure).sign, scale.write(records), constantGamma]
        : [0, 0, 0, gamma + constantGamma]),
      measure?.weighted ? 1 : 0,
    ]);
  }

  private writeStream(stream: Stream): number {
    const { records } = this;
    const { kind, cells, payout, interest, counted, mixing, windows } = stream;
    const source = this.writeSource(stream);
    const terms = records.add([
      this.streams.push(stream) - 1,
      writePayout(records, payout),
      interest?.write(records) ?? 0,
      stream.logGrowth,
    ]);
    if (kind === "single") return records.add([CLAIM, source, terms, log(stream.boostedBy ?? 1)]);
    const countedLaw = counted ? (kind === "claims" ? cells : windows)[0]?.law : undefined;
    return records.add([
      PROCESS,
      ROLES.indexOf(kind),
      source,
      terms,
      +counted,
      countedLaw && isSliced(countedLaw) ? countedLaw[0].logBoost : 0,
      mixing?.shape ?? 0,
      mixing?.rate ?? 0,
      stream.response?.write(records) ?? 0,
      stream.initial,
      stream.horizon,
      records.add(windows.flatMap(({ from, to, law, claims, added }) => [from, to, this.writeLaw(law), claims, added])),
      windows.length,
      interest || typeof stream.claimSizes === "function" ? 1 : 0,
    ]);
  }

  weightAt(process: number, time: number, size: number): number {
    return (this.streams[process].points.measure as Measure).weightAt(time, size);
  }

  lawAt(law: number, time: number, origin: number): { records: Float64Array; root: number } {
    const records = new Records(origin);
    const root = writeLaw(records, this.lawsOfTime[law](time));
    return { records: records.finish(), root };
  }

  errorFor(refusal: Refusal, process: number, first: number, second: number): Error {
    const { path, points } = this.streams[process];
    if (refusal === "tooManyPoints") {
      const allowed = `fewer claims and shots on one path, which reached ${first.toPrecision(3)}. Try smaller shots or rates, or a shorter horizon`;
      return new ModelError(path, "too large to simulate", allowed);
    }
    const measure = points.measure as Measure;
    const allowed =
      refusal === "weightAboveBound"
        ? `a weight with no narrow peak: at time ${first} and size ${second} it is far above its values nearby`
        : `a milder tilt: ${first} sizes were drawn, and it kept none`;
    return new ModelError(measure.path, measure.value, allowed);
  }
}

export function planOf(tree: Tree): Run {
  const host = new Planner();
  const root = host.write(tree);
  return { plan: host.records.finish(), root, host, mostPoints: SIMULATION_LIMITS.pointsPerPath };
}
