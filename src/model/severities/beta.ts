import { node, positive } from "../fields.js";
import type { Beta, Fields } from "../types.js";
import { construct } from "../validate.js";
import { bounded, type Family } from "./family.js";

export const betaFamily: Family<Beta> = {
  schema: node("beta", { shape1: positive, shape2: positive, scale: positive }),
  fields: ["shape1", "shape2", "scale"],
  shape: ({ scale }) => bounded(0, scale),
};

/**
 * A beta variable, stretched to run from 0 to `scale`.
 * @throws {ModelError} If a field is missing, unknown or out of range.
 */
export const beta = (fields: Fields<Beta>): Beta => construct("beta", betaFamily.schema, fields);
