// What the name of a column that no reader uses says of it.
import { fits, keyOf, wordsOf, type Column } from "./header.js";
import { CURVE_TYPE, LOSS, PERSPECTIVE, SAMPLE, SD, SUMMARY, vendorNames } from "./roles.js";

export type ColumnKind =
  /** Each value marks a table of its own. */
  | "alternatives"
  /** Likewise, unless the values only name the rows. */
  | "likelyAlternatives"
  | "parts"
  | "time"
  | "uncertainty"
  | "loss"
  | "currency"
  | "rowNumber"
  | "ignored"
  | "other";

const SUFFIX = "(code|name|id|sid|no|number|type|typecode|label)?$";
const ALTERNATIVES = /* @__PURE__ */ new RegExp(
  "^((event|stochastic)?catalog(ue)?|eventset|(event)?rate(set|scheme)|analysis|result|sampletype|loss(type|basis)|" +
    "(risk|model|loss|climate)?view|viewofrisk|vor|model(version|vendor)|(climate|warming)scenario|realis?z?ation)" +
    SUFFIX,
);
const LIKELY_ALTERNATIVES = /* @__PURE__ */ new RegExp(`^(scenario|run|version|vendor|sensitivity|ssp|rcp)${SUFFIX}`);
const PARTS = /* @__PURE__ */ new RegExp(
  `^(lob|line|lineofbusiness|class|segment|(sub)?peril|region|country|state|county|zone|cresta|coverage|location)${SUFFIX}`,
);
const TIME =
  /^(event|loss|occ|occurrence|start)?(year|quarter|month|day|date|hour|minute|time|timestamp|datetime)(of(year|loss))?$|^(doy|julianday|seq|sequence|occurrence)(id|no|num|number)?$/;
const UNCERTAINTY_WORD = /* @__PURE__ */ new RegExp(
  `(^| )(${SD}[ic]?|cv|cov|variance|uncertainty|stderr|standard (deviation|error)|coefficient of variation)( |$)`,
);
const UNCERTAINTY = /stdd?ev|sdev|deviation|variance|^sdloss|(loss|gross|net|groundup|gu)(sd|cv)[ic]?$/;
const LOSS_WORDS =
  /^(gross|net|ceded|retained|ground ?up|insured|gu|gr)( (mean|value))?$|^(contents|business interruption)$/;
const ROW_NUMBER = /^(row|record|index|id|lossid)(id|no|num|number)?$/;

const VENDOR_KINDS = /* @__PURE__ */ (["ignored", "alternatives", "parts", "time"] as const).map(
  (kind) => [kind, vendorNames(kind)] as const,
);

export function kindOf(column: Column): ColumnKind {
  const [key, words] = [keyOf(column.name), wordsOf(column.name)];
  const known = VENDOR_KINDS.find(([, names]) => names.test(key));
  if (known) return known[0];
  const isSelector = [SUMMARY, SAMPLE, PERSPECTIVE, CURVE_TYPE].some((role) => fits(column, role));
  if (isSelector || ALTERNATIVES.test(key)) return "alternatives";
  if (LIKELY_ALTERNATIVES.test(key)) return "likelyAlternatives";
  if (PARTS.test(key)) return "parts";
  if (TIME.test(key)) return "time";
  if (ROW_NUMBER.test(key)) return "rowNumber";
  if (/^(currency|ccy)(code)?$/.test(key)) return "currency";
  if (UNCERTAINTY.test(key) || UNCERTAINTY_WORD.test(words)) return "uncertainty";
  return fits(column, LOSS) || LOSS_WORDS.test(words) ? "loss" : "other";
}
