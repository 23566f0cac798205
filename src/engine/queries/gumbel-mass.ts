import { ModelError } from "../../model/errors.js";
import { validateModel } from "../../model/models.js";
import type { TruncatedGumbel } from "../../model/severities/truncated-gumbel.js";
import { exp, expm1 } from "../../wasm/elementary.js";

/**
 * The factor by which the Gumbel tables of Jang and Krvavych, "Shot noise process and pricing of extreme insurance
 * claims in an economic environment", exceed the premiums of the proper law. It serves only to reproduce the print.
 * @throws {ModelError} If `severity` is not a truncated Gumbel.
 */
export function publishedGumbelMass(severity: TruncatedGumbel): number {
  const valid = validateModel(severity, "severity");
  if (valid.type !== "truncatedGumbel") throw new ModelError("severity", valid, "a truncatedGumbel");
  return expm1(-exp(valid.location / valid.scale)) / expm1(-1);
}
