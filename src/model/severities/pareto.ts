import { node, positive } from "../fields.js";
import type { Fields, Pareto } from "../types.js";
import { construct } from "../validate.js";
import { heavyTail, type Family } from "./family.js";

export const paretoFamily: Family<Pareto> = {
  schema: node("pareto", { shape: positive, scale: positive }),
  fields: ["shape", "scale"],
  shape: ({ shape }) => heavyTail(shape),
};

/**
 * Pareto sizes in Lomax's form: P(Y > y) = (1 + y/scale)^−shape.
 * @throws {ModelError} If a field is missing, unknown or out of range.
 */
export const pareto = (fields: Fields<Pareto>): Pareto => construct("pareto", paretoFamily.schema, fields);
