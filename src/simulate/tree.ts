// A resolved model as the things that the simulator runs: streams of points, and groups of them.
import { pathTo } from "../model/errors.js";
import { cached } from "../model/lazy.js";
import type { Placement } from "../model/nodes/programme.js";
import { IDENTITY, type Payout } from "../model/payout.js";
import { isSingle, type Process, type Resolved } from "../model/resolved.js";
import { claimsTree } from "./arrivals.js";
import { componentsOf, isNested } from "./components.js";
import { UNIT } from "./laws.js";
import { programmeTree } from "./programme.js";
import { sharedTree } from "./shared.js";
import { shotStream, singleStream, termsOf, type Stream } from "./streams.js";
import { tableTree } from "./tables.js";

/** 0 with the probability `zero`, and otherwise a value in (above, below], with a claim if `hasClaim`. */
export interface Condition {
  readonly zero: number;
  readonly above: number;
  readonly below: number;
  readonly hasClaim: boolean;
  readonly path: string;
}

export interface Group {
  /** The sum of the parts; their largest claim; one of them, chosen by `weights`; or the one part, given `condition`. */
  readonly kind: "sum" | "largest" | "either" | "given" | "programme";
  readonly parts: readonly Tree[];
  readonly weights?: readonly number[];
  readonly condition?: Condition;
  /** For a programme, the covers on the claims of its one part. */
  readonly placement?: Placement;
  /** Whether its parts share the draws of their multiplier. */
  readonly sharesMixing?: boolean;
  /** The value is multiplied by a draw of this, and then paid. */
  readonly factor?: Resolved;
  readonly payout?: Payout;
  /** Whether the payout is also what is paid on each claim. */
  readonly paysClaims?: boolean;
}

export type Tree = Stream | Group;
export const isGroup = (tree: Tree): tree is Group => "parts" in tree;
export const streamsOf = (tree: Tree): Stream[] => (isGroup(tree) ? tree.parts.flatMap(streamsOf) : [tree]);

export function processTree(process: Process, inLargest: boolean): Tree {
  const { model, path } = process;
  const terms = termsOf(process, inLargest);
  if (model.type === "shotNoise") {
    const isLevel = model.kernel.type === "decay" || model.kernel.type === "regimeSwitching";
    return shotStream(isLevel ? "intensity" : "cumulatedIntensity", model, process, terms, path);
  }
  const sizes = "severity" in model ? model.severity : UNIT;
  return claimsTree(model.arrivals, {
    process,
    terms,
    sizes,
    sizesPath: pathTo(path, "severity"),
    path: pathTo(path, "arrivals"),
  });
}

function newTree(model: Resolved): Tree {
  switch (model.kind) {
    case "process":
      return processTree(model, false);
    case "claim":
      return singleStream(model.severity, model.gamma, model.payout);
    case "tilted":
      return singleStream(model.inner, model.gamma, IDENTITY);
    case "largest":
      return {
        kind: "largest",
        parts: model.parts.map((part) =>
          part.kind === "process"
            ? processTree(part, true)
            : part.kind === "shared"
              ? sharedTree(part, true)
              : treeOf(part),
        ),
      };
    case "table":
      return tableTree(model);
    case "shared":
      return sharedTree(model, false);
    case "portfolio":
      return { kind: "sum", parts: model.parts.map(treeOf) };
    case "programme":
      return programmeTree(model);
    case "mixture":
      return { kind: "either", parts: model.components.map(treeOf), weights: model.weights };
    case "product":
      return { kind: "sum", parts: [treeOf(model.inner)], factor: model.factor };
    case "mapped": {
      const { inner, payout } = model;
      return { kind: "sum", parts: [treeOf(inner)], payout, paysClaims: payout.share !== undefined || isSingle(inner) };
    }
    case "truncated": {
      // Where the law is known, the range is drawn directly, however unlikely it is.
      if (!componentsOf(model).laws.some(isNested)) return singleStream(model, 0, IDENTITY);
      const { inner, above, below, path } = model;
      return { kind: "given", parts: [treeOf(inner)], condition: { zero: 0, above, below, hasClaim: false, path } };
    }
  }
}

const trees = new WeakMap<Resolved, Tree>();

export const treeOf = (model: Resolved): Tree => cached(trees, model, () => newTree(model));
