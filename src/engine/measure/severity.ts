// Severities as measures, plain or under an exponential tilt.
import type { Beta } from "../../model/severities/beta.js";
import { familyOf } from "../../model/severities/index.js";
import { shapeOf, sum } from "../../model/severity.js";
import type { Discrete, ParametricSeverity, Severity } from "../../model/types.js";
import { compressedBetas } from "../../wasm/beta-mixture.js";
import { exp, log1p } from "../../wasm/elementary.js";
import {
  atomOf,
  cdfOf,
  densityOf,
  momentOf,
  survivalOf,
  tiltedGumbelTailOf,
  upperQuantileOf,
} from "../../wasm/severity.js";
import { affine, expOf, filled, weightedSum } from "../../wasm/vectors.js";
import { clamp, once } from "../arithmetic.js";
import { remembered } from "../cache.js";
import { exact, type Estimate } from "../estimate.js";
import { Atoms, NO_ATOMS } from "./atoms.js";
import type { Measure } from "./measure.js";
import { reweighted } from "./reweight.js";

export interface Component {
  readonly weight: number;
  readonly severity: ParametricSeverity;
}

/** A severity with its mixtures flattened. */
export interface Ingredients {
  readonly components: readonly Component[];
  readonly atoms: Atoms;
  /** The probability of a size of 0. */
  readonly zero: number;
}

// The Erlang closed form needs a quadrature in time, which a pole of a higher order would spoil.
const LARGEST_ERLANG_SHAPE = 8;
// Past this many components, an event table's betas are cheaper to compress than to evaluate one by one.
const FEW_BETAS = 64;

/** A checked table may hold its columns as they are needed here. */
function columnOf(list: ArrayLike<number>): Float64Array {
  if (list instanceof Float64Array) return list;
  const column = filled(list.length, 0);
  for (let i = 0; i < list.length; i++) column[i] = list[i];
  return column;
}

/** A long table is neither sorted nor copied, unless its weights must be scaled to 1. */
function ingredientsOfTable({ values, weights }: Discrete): Ingredients {
  const listed = {
    values: columnOf(values),
    masses: weights ? columnOf(weights) : filled(values.length, 1 / values.length),
  };
  const raw = new Atoms(listed, false);
  const whole = raw.summary.zero + raw.mass;
  const atoms =
    Math.abs(whole - 1) > 1e-14 ? Atoms.of({ ...listed, masses: affine(listed.masses, 1 / whole) }) : raw.tidied;
  return { components: [], atoms, zero: raw.summary.zero / whole };
}

function flatten(severity: Severity): Ingredients {
  if ("values" in severity) return ingredientsOfTable(severity);
  if (!("components" in severity) && !familyOf(severity).hasAtom)
    return { components: [{ weight: 1, severity }], atoms: NO_ATOMS, zero: 0 };
  const components: Component[] = [];
  const values: number[] = [];
  const masses: number[] = [];
  let zero = 0;
  const collect = (part: Severity, weight: number): void => {
    if (weight === 0) return;
    if (!("components" in part || "values" in part)) {
      const atom = atomOf(part);
      if (atom < 1) components.push({ weight: weight * (1 - atom), severity: part });
      if (atom > 0) collect({ type: "discrete", values: [shapeOf(part).highest] }, weight * atom);
      return;
    }
    const outcomes: readonly (number | Severity)[] = "components" in part ? part.components : part.values;
    const unit = weight / (part.weights ? sum(part.weights) : outcomes.length);
    outcomes.forEach((outcome, index) => {
      const share = unit * (part.weights?.[index] ?? 1);
      if (typeof outcome !== "number") return collect(outcome, share);
      if (outcome === 0) zero += share;
      values.push(outcome);
      masses.push(share);
    });
  };
  collect(severity, 1);
  return { components, atoms: Atoms.of({ values: columnOf(values), masses: columnOf(masses) }), zero };
}

export const ingredientsOf = (severity: Severity): Ingredients =>
  remembered(severity, flatten, () => flatten(severity));

/** Σ weight·f(component, sizes) */
function mixOf(components: readonly Component[], f: typeof survivalOf, sizes: Float64Array): Float64Array {
  if (components.length === 1 && components[0].weight === 1) return f(components[0].severity, sizes);
  return weightedSum(sizes.length, components.length, (index) => [
    components[index].weight,
    f(components[index].severity, sizes),
  ]);
}

const asGamma = (severity: ParametricSeverity): { shape: number; rate: number } | undefined =>
  familyOf(severity).asGamma?.(severity);

function erlangsOf({ components, atoms }: Ingredients): Float64Array | undefined {
  const triples = [];
  for (const { weight, severity } of components) {
    const gamma = asGamma(severity);
    if (!gamma || !Number.isInteger(gamma.shape) || gamma.shape > LARGEST_ERLANG_SHAPE) return undefined;
    triples.push(weight, 1 / gamma.rate, gamma.shape);
  }
  return atoms.count === 0 && triples.length > 0 ? new Float64Array(triples) : undefined;
}

/** The median, or more where nearly all of a law is squeezed against 0. */
function scaleOf(severity: ParametricSeverity): number {
  const squeezed = shapeOf(severity).tailIndex === Infinity && !familyOf(severity).isMedianTypical;
  const size = Math.max(upperQuantileOf(severity, 0.5), squeezed ? 1e-9 * upperQuantileOf(severity, 1e-12) : 0);
  return clamp(size, 1e-290, 1e290);
}

export function hasManyBetas(components: readonly Component[]): boolean {
  return (
    components.length > FEW_BETAS && components.filter(({ severity }) => familyOf(severity).asBeta).length > FEW_BETAS
  );
}

/** The tail of many components, with the betas among them compressed. */
function compressedTailOf(components: readonly Component[]): Pick<Measure, "tail" | "kinks" | "error"> {
  const betas = components.filter(({ severity }) => familyOf(severity).asBeta);
  const others = components.filter(({ severity }) => !familyOf(severity).asBeta);
  const compressed = compressedBetas(
    betas.map(({ severity }) => familyOf(severity).asBeta?.(severity) as Beta),
    betas.map(({ weight }) => weight),
  );
  return {
    tail: (sizes) =>
      weightedSum(sizes.length, 2, (index) => [1, index ? compressed.tail(sizes) : mixOf(others, survivalOf, sizes)]),
    kinks: [...compressed.kinks, ...kinksOf(others)],
    error: compressed.error,
  };
}

function kinksOf(components: readonly Component[]): number[] {
  const ends = components.map(({ severity }) => shapeOf(severity)).flatMap(({ lowest, highest }) => [lowest, highest]);
  return ends.filter((end) => end > 0 && end < Infinity);
}

class MixtureMeasure implements Measure {
  readonly mass: number = 0;
  readonly highest: number = 0;
  readonly tailIndex: number = Infinity;
  readonly atoms: Atoms;
  readonly erlangs?: Float64Array;
  readonly head?: Measure["head"];
  private readonly components: readonly Component[];
  private readonly form = once((): Pick<Measure, "tail" | "kinks" | "error"> =>
    hasManyBetas(this.components)
      ? compressedTailOf(this.components)
      : { tail: (sizes) => mixOf(this.components, survivalOf, sizes), kinks: kinksOf(this.components) },
  );
  private readonly typical = once(() =>
    scaleOf(this.components.reduce((first, second) => (second.weight > first.weight ? second : first)).severity),
  );

  constructor(ingredients: Ingredients) {
    ({ components: this.components, atoms: this.atoms } = ingredients);
    this.erlangs = erlangsOf(ingredients);
    if (!hasManyBetas(this.components)) this.head = (sizes) => mixOf(this.components, cdfOf, sizes);
    for (const { weight, severity } of this.components) {
      const { highest, tailIndex } = shapeOf(severity);
      this.mass += weight;
      this.highest = Math.max(this.highest, highest);
      this.tailIndex = Math.min(this.tailIndex, tailIndex);
    }
  }

  get kinks(): readonly number[] {
    return this.form().kinks;
  }

  get error(): number | undefined {
    return this.form().error;
  }

  get scale(): number {
    return this.mass > 0 ? this.typical() : 1;
  }

  tail(sizes: Float64Array): Float64Array {
    return this.form().tail(sizes);
  }

  biased(): Measure | undefined {
    const components = this.components.flatMap(({ weight, severity }) => {
      const law = familyOf(severity).biased?.(severity);
      return law ? [{ weight: weight * momentOf(severity, 1), severity: law }] : [];
    });
    if (components.length < this.components.length) return undefined;
    return new MixtureMeasure({ components, atoms: this.atoms.reweighted((sizes) => sizes), zero: 0 });
  }

  moment(order: number): Estimate {
    const ofAtoms = this.atoms.moment(order);
    return exact(
      this.components.reduce((moment, { weight, severity }) => moment + weight * momentOf(severity, order), ofAtoms),
    );
  }
}

const plainMeasure = (severity: Severity): Measure =>
  remembered(severity, plainMeasure, () => new MixtureMeasure(ingredientsOf(severity)));

/** The tilted tail of a family that falls exponentially: near the limit of γ, its mass lies where the plain tail underflows. */
function tiltedTail(severity: ParametricSeverity, tilt: number): Measure["tail"] | undefined {
  const gumbel = familyOf(severity).asGumbel?.(severity);
  if (gumbel) return (sizes) => tiltedGumbelTailOf(gumbel, tilt, sizes);
  const tail = familyOf(severity).exponentialTail?.(severity);
  if (!tail || tail.from > shapeOf(severity).lowest) return undefined;
  const shrink = 1 / (1 + tilt * tail.scale);
  const shrunk = { type: "generalizedPareto", location: tail.from, scale: tail.scale * shrink, shape: 0 } as const;
  return (sizes) => affine(survivalOf(shrunk, sizes), shrink * exp(-tilt * tail.from));
}

function tiltedComponent(severity: ParametricSeverity, tilt: number): Measure {
  const untilted = !familyOf(severity).hasAtom
    ? plainMeasure(severity)
    : new MixtureMeasure({ components: [{ weight: 1, severity }], atoms: NO_ATOMS, zero: 0 });
  const tail = tiltedTail(severity, tilt);
  if (!tail) return reweighted(untilted, (sizes) => expOf(sizes, -tilt));
  const { atoms, kinks, highest, tailIndex } = untilted;
  const scale = untilted.scale / (1 + tilt / shapeOf(severity).decayRate);
  return { mass: tail(Float64Array.of(0))[0], tail, atoms, kinks, scale, highest, tailIndex };
}

/** The severity's law on sizes above 0, times exp(−tilt·y). The tilt must leave the mass finite. */
export function severityMeasure(severity: Severity, tilt = 0): Measure {
  if (tilt === 0) return plainMeasure(severity);
  const { components, atoms } = ingredientsOf(severity);
  if (hasManyBetas(components)) return reweighted(plainMeasure(severity), (sizes) => expOf(sizes, -tilt));
  const gammas: Component[] = [];
  const others: (readonly [number, Measure])[] = [];
  for (const { weight, severity } of components) {
    const gamma = asGamma(severity);
    if (!gamma) others.push([weight, tiltedComponent(severity, tilt)]);
    else
      gammas.push({
        weight: weight * exp(-gamma.shape * log1p(tilt / gamma.rate)),
        severity: { type: "gamma", shape: gamma.shape, rate: gamma.rate + tilt },
      });
  }
  const tiltedAtoms = atoms.reweighted((sizes) => expOf(sizes, -tilt));
  const closed = new MixtureMeasure({ components: gammas, atoms: tiltedAtoms, zero: 0 });
  if (others.length === 0) return closed;
  const parts = [...others, [1, closed] as const];
  return {
    mass: sum(parts.map(([weight, { mass }]) => weight * mass)),
    tail: (sizes) => weightedSum(sizes.length, parts.length, (index) => [parts[index][0], parts[index][1].tail(sizes)]),
    atoms: tiltedAtoms,
    kinks: kinksOf(components),
    scale: others[0][1].scale,
    highest: Math.max(...parts.map(([, { highest }]) => highest)),
    tailIndex: Infinity,
    error: Math.max(...parts.map(([, { error }]) => error ?? 0)),
  };
}

export const mixedDensityOf = (components: readonly Component[], sizes: Float64Array): Float64Array =>
  mixOf(components, densityOf, sizes);
