// From a model to its law. Every model becomes a `Size`, made from the sizes of what it holds.
import { isCountLaw } from "../../model/arrivals/index.js";
import { ModelError, pathTo } from "../../model/errors.js";
import { isSeverity } from "../../model/models.js";
import { definitionOf } from "../../model/nodes/index.js";
import { linearPayout, type Payout } from "../../model/payout.js";
import { resolve } from "../../model/resolve.js";
import type { Process as ResolvedProcess, Resolved, Shared } from "../../model/resolved.js";
import { shapeOf, shapeOfResolved } from "../../model/shape.js";
import { termsOfTable } from "../../model/table-rows.js";
import type { Model } from "../../model/types.js";
import { once, total } from "../arithmetic.js";
import { remembered } from "../cache.js";
import { claimsProcess, type Valuation } from "../drivers/arrivals.js";
import { oneDraw } from "../drivers/compose.js";
import type { Process, Resolution } from "../drivers/driver.js";
import { jointOf } from "../drivers/shared.js";
import { shotNoiseProcess } from "../drivers/shot-noise.js";
import { Compound } from "../inversion/compound.js";
import { massOf } from "../measure/measure.js";
import { paidMeasure } from "../measure/payout.js";
import { claimLaw, nothing } from "./claim.js";
import { largestLaw } from "./largest.js";
import { traitsOf, type Law, type Size, type Traits } from "./law.js";
import { MappedLaw } from "./mapped.js";
import { MixtureLaw } from "./mixture.js";
import { productLaw } from "./product.js";
import { programmeLaw } from "./programme.js";
import { RefinedLaw, resolutionFor } from "./refined.js";
import { sampledLaw } from "./sampled.js";
import { SumLaw } from "./sum.js";
import { TailLaw } from "./tail-law.js";
import { tiltedLaw } from "./tilted.js";
import { truncatedLaw } from "./truncated.js";

const isProcess = (part: Resolved): part is ResolvedProcess | Shared =>
  part.kind === "process" || part.kind === "shared";
const flattened = (model: Resolved): Resolved[] =>
  model.kind === "portfolio"
    ? model.parts.flatMap(flattened)
    : model.kind === "table"
      ? termsOfTable(model, "total")
      : [model];

function withPayout(gross: Size, payout: Payout, tailIndex: () => number, { effort }: Resolution): Size {
  if (payout.isIdentity) return gross;
  if (payout.isRising) return new MappedLaw(gross, payout, tailIndex, effort);
  // A payout that falls folds the law over itself, which only its measure can follow.
  const measure = paidMeasure(gross.measure(), payout, gross.mass(0, effort).value);
  const left = 1 - massOf(measure);
  const zero = payout.least === 0 && left > 1e-14 + (measure.absoluteError ?? 0) ? left : 0;
  const least = measure.mass > 0 ? payout.range(gross.lowest, gross.highest)[0] : measure.atoms.sorted.values[0];
  return new TailLaw({ ...traitsOf([gross]), measure, zero, lowest: zero > 0 ? 0 : least, method: "quadrature" });
}

/** A process as a random part and a known amount. */
function processOf(
  resolved: ResolvedProcess | Shared,
  resolution: Resolution,
  valuation: Valuation,
): { process: Process; shift: number } {
  if (resolved.kind === "shared") return { process: jointOf(resolved, resolution, valuation).process, shift: 0 };
  const { model } = resolved;
  if (!("arrivals" in model)) return shotNoiseProcess(resolved, model, resolution);
  const process = claimsProcess(resolved, model.arrivals, resolution, valuation);
  if (!isCountLaw(model.arrivals)) return { process, shift: 0 };
  const shaped =
    valuation === "worth" || !("interest" in model) ? resolved : { ...resolved, model: { ...model, interest: 0 } };
  const { lowest, highest } = shapeOfResolved(shaped);
  return { process: { ...process, range: [lowest, highest] }, shift: 0 };
}

function sumOf(model: Resolved, resolution: Resolution, valuation: Valuation): Size {
  const [parts, tailIndex] = [flattened(model), (): number => shapeOfResolved(model).tailIndex];
  const draws = parts.filter((part) => !isProcess(part)).map((part) => sizeOf(part, resolution, valuation));
  if (parts.length === 1 && draws.length === 1) return draws[0];
  const made = parts.filter(isProcess).map((part) => processOf(part, resolution, valuation));
  // The least value of a table is taken out of the sum, so that a large known amount costs no resolution.
  const starts = draws.map((draw) => (!draw.inverted && draw.discrete ? draw.lowest : 0));
  const lowered = draws.map((draw, i) => withPayout(draw, linearPayout(1, -starts[i]), tailIndex, resolution));
  const sum = new SumLaw(
    made.map(({ process }) => process),
    lowered,
    tailIndex,
    resolution.effort,
  );
  return withPayout(sum, linearPayout(1, total([...starts, ...made.map(({ shift }) => shift)])), tailIndex, resolution);
}

const rivalsOf = ({ parts }: Resolved & { kind: "largest" }): Resolved[] =>
  parts.flatMap((part) => (part.kind === "table" ? termsOfTable(part, "largest") : [part]));

/** Claims before discounting, each of which is one jump. */
function eachClaimOf(model: Resolved & { kind: "largest" }, resolution: Resolution): [Compound, Traits] {
  const parts = rivalsOf(model);
  const perpetual = parts
    .filter(isProcess)
    .flatMap<ResolvedProcess>((part) => (part.kind === "shared" ? part.parts : [part]))
    .find((part) => part.model.horizon === "perpetual");
  if (perpetual) {
    throw new ModelError(
      pathTo(perpetual.path, "horizon"),
      "perpetual",
      "a number of years: claims are compared before discounting, so endless claims have no largest",
    );
  }
  const draws = parts.filter((part) => !isProcess(part)).map((part) => sizeOf(part, resolution, "worth"));
  const processes = parts.filter(isProcess).map((part) => processOf(part, resolution, "each").process);
  const compound = new Compound([
    ...processes.flatMap((process) => process.factors()),
    ...draws.map((draw) => oneDraw(draw.measure(), draw.mass(0, resolution.effort).value)),
  ]);
  const traits = traitsOf([
    ...draws,
    ...processes.map(({ refinable, tabulated = false }) => ({ refinable, inverted: tabulated })),
  ]);
  return [compound, traits];
}

function largestOf(model: Resolved & { kind: "largest" }, resolution: Resolution): Size {
  const [only, ...others] = rivalsOf(model);
  if (only.kind === "claim" && others.length === 0) return sizeOf(only, resolution, "worth");
  const [compound, traits] = eachClaimOf(model, resolution);
  if (compound.factors.length === 0) return nothing();
  return largestLaw(compound, compound.logZero() > -Infinity ? 0 : shapeOfResolved(model).lowest, traits);
}

function newSize(model: Resolved, resolution: Resolution, valuation: Valuation): Size {
  const inner = (part: Resolved): Size => sizeOf(part, resolution, valuation);
  const tailIndex = (): number => shapeOfResolved(model).tailIndex;
  switch (model.kind) {
    case "claim":
      return withPayout(tiltedLaw(claimLaw(model.severity), model.gamma), model.payout, tailIndex, resolution);
    case "mapped":
      return withPayout(inner(model.inner), model.payout, tailIndex, resolution);
    case "mixture":
      return new MixtureLaw(model.weights, model.components.map(inner));
    case "truncated":
      return truncatedLaw(inner(model.inner), model.above, model.below, model.path);
    case "tilted":
      return tiltedLaw(inner(model.inner), model.gamma);
    case "product":
      return productLaw(inner(model.inner), sizeOf(model.factor, resolution, "worth"));
    case "programme":
      return programmeLaw(model, resolution.effort, inner, (claims) => eachClaimOf(claims, resolution)[0]);
    case "largest":
      return largestOf(model, resolution);
    default:
      return sumOf(model, resolution, valuation);
  }
}

/** A node that is used twice is made once. */
export function sizeOf(model: Resolved, resolution: Resolution, valuation: Valuation): Size {
  return remembered(
    remembered(model, valuation, () => ({})),
    resolution,
    () => newSize(model, resolution, valuation),
  );
}

/** Models do not change, so a size, with the transforms that it has made, is kept for as long as its model lives. */
export function sizeOfModel(model: Model, resolution = resolutionFor(undefined, 0), path = "model"): Size {
  if (isSeverity(model)) return claimLaw(model);
  return remembered(model, resolution, () => {
    // Stop losses and payoffs on one model share its transforms.
    const onTotal = definitionOf(model).onTotal?.(model);
    if (!onTotal) return newSize(resolve(model, path), resolution, "worth");
    const gross = sizeOfModel(onTotal.model, resolution, pathTo(path, "model"));
    return withPayout(gross, onTotal.payout, () => shapeOf(model).tailIndex, resolution);
  });
}

/** @param model Validated. */
export const lawOfValid = (model: Model, path = "model"): Law =>
  remembered(model, lawOfValid, () => {
    const resolved = once(() => resolve(model, path));
    return new RefinedLaw(
      (resolution) => sizeOfModel(model, resolution, path),
      (sampling) => sampledLaw(resolved(), false, sampling),
    );
  });

/** @param nominal Whether to leave claims undiscounted. */
export const lawOf = (model: Resolved, nominal = false): Law =>
  new RefinedLaw(
    (resolution) => sizeOf(model, resolution, nominal ? "nominal" : "worth"),
    (sampling) => sampledLaw(model, nominal, sampling),
  );
