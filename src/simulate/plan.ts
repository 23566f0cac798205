// Writes a tree as the records of a plan, and answers what the simulator asks while it runs them.
import { ModelError } from "../model/errors.js";
import { cached } from "../model/lazy.js";
import type { Placement } from "../model/nodes/programme.js";
import { IDENTITY, SNAP } from "../model/payout.js";
import type { Resolved } from "../model/resolved.js";
import { log } from "../wasm/elementary.js";
import type { Host, Refusal, Run } from "../wasm/simulation.js";
import type { Contagion } from "./contagion.js";
import { isSliced, OF_TIME, writeChoice, writeLaw, writePayout, type FixedLaw, type Law, type Writer } from "./laws.js";
import { SIMULATION_LIMITS } from "./limits.js";
import type { Measure } from "./measure.js";
import { programmeFields } from "./programme.js";
import { Records } from "./records.js";
import type { Count, Stream } from "./streams.js";
import { tableFields } from "./tables.js";
import { isGroup, treeOf, type Condition, type Tree } from "./tree.js";
import { pointsPerPath } from "./work.js";

const KINDS = ["process", "claim", "sum", "largest", "either", "given", "programme", "seed", "occurrences", "table"];
const [PROCESS, CLAIM] = [0, 1];
const ROLES = ["claims", "catastrophes", "intensity", "cumulatedIntensity"];
const SAMPLERS: readonly Count["sampler"][] = ["poisson", "gammaMixing", "mixing", "binomial", "table"];

/** What the simulator may ask about. It knows each by its place here. */
type Subject = Stream | Condition | Placement | ((time: number) => FixedLaw);

class Planner implements Writer {
  // Made on first use, since a size that is a function has a planner for each point.
  private written?: Map<Law, number>;
  private models?: Map<Resolved, number>;

  /** The record of the seed from which the parts being written draw their shared multiplier. */
  private seed = 0;

  constructor(
    readonly records: Records,
    private readonly subjects: Subject[],
  ) {}

  write(tree: Tree): number {
    if (!isGroup(tree)) return this.writeStream(tree);
    const { records } = this;
    const { kind, weights, condition, factor, payout = IDENTITY, paysClaims = false } = tree;
    const [outer, seeds] = [this.seed, tree.sharesMixing ? [records.add([KINDS.indexOf("seed"), 0])] : []];
    this.seed = seeds[0] ?? outer;
    const all = [...seeds, ...tree.parts.map((part) => this.write(part))];
    this.seed = outer;
    if (tree.placement) {
      const subject = this.subjects.push(tree.placement) - 1;
      const fields = programmeFields(records, tree.placement, tree.parts[0], subject);
      return records.add([KINDS.indexOf(kind), all[0], ...fields]);
    }
    if (condition) {
      const { zero, above, below, hasClaim } = condition;
      const limits = [above * (1 + SNAP), below * (1 + SNAP), +hasClaim];
      return records.add([
        KINDS.indexOf(kind),
        all[0],
        zero,
        ...limits,
        1 + pointsPerPath(tree),
        this.subjects.push(condition) - 1,
      ]);
    }
    const parts = weights ? [writeChoice(records, all, weights)] : all;
    const terms = [factor ? this.writeLaw(factor) : 0, writePayout(records, payout), +paysClaims];
    return records.add([KINDS.indexOf(kind), ...terms, parts.length, ...parts]);
  }

  writeModel(model: Resolved): number {
    return cached((this.models ??= new Map()), model, () => this.write(treeOf(model)));
  }

  private writeLaw(law: Law): number {
    return cached((this.written ??= new Map()), law, () =>
      typeof law === "function" ? this.records.add([OF_TIME, this.subjects.push(law) - 1]) : writeLaw(this, law),
    );
  }

  private writeCount({ sampler, law, parameters = [], given = 0, isShared }: Count): number {
    const [a = 0, b = 0] = law ? [this.writeLaw(law)] : parameters;
    return this.records.add([SAMPLERS.indexOf(sampler), a, b, given, isShared ? this.seed : 0]);
  }

  private writeSource({ kind, points, cells, delayed, start, interest, droppedBefore, lines }: Stream): number {
    const { records } = this;
    const { measure } = points;
    const { gamma = 0, constantGamma = 0 } = measure?.loading ?? {};
    const scale = gamma !== 0 ? measure?.scale : undefined;
    const timed =
      kind !== "claims" ||
      lines ||
      interest ||
      droppedBefore ||
      delayed ||
      measure?.weighted ||
      typeof points.sizes === "function";
    return records.add([
      (delayed ?? points).rate.write(records),
      records.add(cells.flatMap(({ from, to, mass, law, period = 0 }) => [from, to, mass, this.writeLaw(law), period])),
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

  private writeContagion(stream: Stream, contagion: Contagion, terms: number): number {
    const { theta, scale, excitation, pending, decay, watched } = contagion;
    const [window] = stream.windows;
    const echoes: Stream = { ...stream, kind: "catastrophes", windows: [{ ...window, claims: theta }], isEcho: true };
    return this.records.add([
      terms,
      stream.response?.write(this.records) ?? 0,
      window.from,
      window.to,
      this.writeLaw(window.law),
      theta,
      scale,
      excitation ? this.writeLaw(excitation) : 0,
      this.subjects.push(echoes) - 1,
      pending ? this.writeLaw(pending) : 0,
      decay,
      +watched,
    ]);
  }

  private writeStream(stream: Stream): number {
    const { records } = this;
    const { kind, cells, payout, interest, counted, count, windows, droppedBefore = 0 } = stream;
    const source = this.writeSource(stream);
    const terms = records.add([
      this.subjects.push(stream) - 1,
      writePayout(records, payout),
      interest?.write(records) ?? 0,
      stream.logGrowth,
      droppedBefore,
    ]);
    if (kind === "single") return records.add([CLAIM, source, terms, log(stream.boostedBy ?? 1)]);
    if (stream.table) return records.add([KINDS.indexOf("table"), terms, ...tableFields(records, stream.table)]);
    if (stream.lines) {
      const lines = stream.lines.flatMap((line) => [this.writeStream(line), 0]);
      const fields = [+(kind !== "claims"), +(stream.keepsClaims ?? false), stream.initial, lines.length / 2];
      return records.add([KINDS.indexOf("occurrences"), source, terms, ...fields, ...lines]);
    }
    const countedLaw = counted ? (kind === "claims" ? cells : windows)[0]?.law : undefined;
    return records.add([
      PROCESS,
      ROLES.indexOf(kind),
      source,
      terms,
      +counted,
      countedLaw && isSliced(countedLaw) ? countedLaw[0].logBoost : 0,
      count ? this.writeCount(count) : 0,
      stream.response?.write(records) ?? 0,
      stream.initial,
      stream.horizon,
      records.add(windows.flatMap(({ from, to, law, claims, added }) => [from, to, this.writeLaw(law), claims, added])),
      windows.length,
      interest || droppedBefore > 0 || typeof stream.claimSizes === "function" ? 1 : 0,
      stream.contagion ? this.writeContagion(stream, stream.contagion, terms) : 0,
    ]);
  }
}

export function planOf(tree: Tree): Run & { readonly subjects: readonly Subject[] } {
  const [records, subjects]: [Records, Subject[]] = [new Records(), []];
  const root = new Planner(records, subjects).write(tree);
  return {
    plan: records.finish(),
    root,
    subjects,
    host: hostOf(subjects),
    mostPoints: SIMULATION_LIMITS.pointsPerPath,
  };
}

function hostOf(subjects: Subject[]): Host {
  // How many subjects there were before the law of time at each level added its own.
  const lengths = [subjects.length];
  return {
    weightAt: (process, time, size) => ((subjects[process] as Stream).points.measure as Measure).weightAt(time, size),
    lawAt(law, time, origin, level) {
      const sizes = (subjects[law] as (time: number) => FixedLaw)(time);
      if (subjects.length > lengths[level]) subjects.length = lengths[level];
      const records = new Records(origin);
      const root = writeLaw(new Planner(records, subjects), sizes);
      lengths[level + 1] = subjects.length;
      return { records: records.finish(), root };
    },
    errorFor: (refusal, subject, first, second) =>
      errorFor(refusal, subjects[subject] as Stream | Condition, first, second),
  };
}

function errorFor(refusal: Refusal, subject: Stream | Condition, first: number, second: number): Error {
  if (refusal === "tooDeep")
    return new ModelError("model", "too deep to simulate", `at most ${first} sizes inside one another`);
  if (refusal === "tooManyPoints") {
    const allowed = `fewer claims and shots on one path, which reached ${first.toPrecision(3)}. Try smaller shots or rates, or a shorter horizon`;
    return new ModelError(subject.path, "too large to simulate", allowed);
  }
  if ("hasClaim" in subject) {
    const what = subject.hasClaim ? "had a claim" : "lay in its range";
    return new ModelError(
      subject.path,
      "too unlikely to simulate",
      `a likelier condition: none of ${first} draws ${what}`,
    );
  }
  const measure = subject.points.measure as Measure;
  const allowed =
    refusal === "weightAboveBound"
      ? `a weight with no narrow peak: at time ${first} and size ${second} it is far above its values nearby`
      : `a milder tilt: ${first} sizes were drawn, and it kept none`;
  return new ModelError(measure.path, measure.value, allowed);
}
