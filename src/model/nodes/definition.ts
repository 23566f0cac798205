// Models hold models, so their files import one another in a circle. That is safe because no schema that holds a
// model or a curve is made while the files load: each waits in a function.
import type { Schema } from "../fields.js";
import type { Payout } from "../payout.js";
import type { Loading, Process, Resolved } from "../resolved.js";
import type { Shape } from "../severities/family.js";
import type { Model } from "../types.js";

/** Where a node is being resolved. */
export interface Scope {
  readonly path: string;
  /** The changes of measure that are written around it. */
  readonly loading: Loading;
  /** Resolves a model that this one holds at `path`. */
  resolve(model: Model, path: string, loading: Loading): Resolved;
  /** Resolves the node's `model` field, by default under the same changes of measure. */
  inner(loading?: Loading): Resolved;
}

/** All that the rest of the package knows of one type of model. */
export interface Definition<M> {
  schema(): Schema<M>;
  /** A type with none is a severity: one claim. */
  resolve?(model: M, scope: Scope): Resolved;
  /** Of a severity. Any other model has the shape of what it resolves to. */
  shape?(model: M): Shape;
  /** For a type that is a severity only if all that it holds are. */
  isSeverity?(model: M): boolean;
  /** For a type that is a payout on the value of another model, whose transforms it can then share. */
  onTotal?(model: M): { readonly model: Model; readonly payout: Payout };
  /** For a type whose value is the sum of parts, to which a price can be allocated. */
  parts?(model: M): { readonly names?: readonly string[]; readonly parts: readonly Model[] };
  /** Whether, around a portfolio, it is the same as around each part. A change of measure always is. */
  distributes?(model: M): boolean;
  /** For a type that only regroups the claims of another model. */
  sameTotal?(model: M): Model;
  /** Whether it is a change of measure on its `model`, which a net premium leaves out. */
  readonly isMeasure?: boolean;
  /** For a type that resolves to a process. */
  readonly process?: {
    /** What a layer on each claim applies to. */
    readonly points?: "claims" | "shots";
    shape(model: M, process: Process): Shape;
    /** Of its largest claim, if its points are claims. */
    largest?(model: M, process: Process): Shape;
    /** The process with its time ended at `time`. */
    upTo(model: M, process: Process, time: number): Process;
  };
}
