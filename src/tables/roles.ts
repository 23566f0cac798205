// The columns that the readers know, by the names that people give them and by those in vendors.ts.
import { keyOf, type Role } from "./header.js";
import { VENDORS, type Vendor } from "./vendors.js";

/** Matches each name that any vendor has for a purpose. */
export function vendorNames(purpose: keyof Vendor): RegExp {
  const names = Object.values(VENDORS).flatMap((vendor) => vendor[purpose] ?? []);
  return new RegExp(`^(${names.map(keyOf).join("|")})$`);
}

export const SD = "(sd|std|sdev|stdev|stddev|stddeviation|standarddev|standarddeviation|sigma)";

/** The name of one part of a standard deviation, with its qualifier before or after. */
function deviationPart(initial: string, qualifiers: string): RegExp {
  return new RegExp(`^(loss)?(${SD}(${initial}|${qualifiers})|(${qualifiers})(loss)?${SD})(loss)?$`);
}

export const EVENT: Role = {
  key: "id",
  contents: "event ids",
  option: "idColumn",
  names: [/^event(id|no|num|number)$/, vendorNames("id"), /^id$/, /^event$/],
};

export const MODEL: Role = {
  key: "model",
  contents: "model codes",
  names: [vendorNames("model"), /^model(id|no|num|number)$/],
};

export const RATE: Role = {
  key: "rate",
  contents: "annual rates",
  option: "rateColumn",
  names: [
    /^(mean)?(event|annual|occurrence|arrival)?(rate|freq|frequency|lambda)(pa|peryear|perannum)?$/,
    vendorNames("rate"),
  ],
};

export const LOSS: Role = {
  key: "loss",
  contents: "losses",
  option: "lossColumn",
  names: [
    /^((mean|expected|event|annual|total|aggregate|gross|net|groundup)?loss(es|amount)?|mean)$/,
    vendorNames("loss"),
    /^(?!sd|max|chance|.*(std|sdev|deviation|sigma|expos|max(imum)?loss|sdloss|sd[ic]?$|cv$|ratio$|pct$|percent$|count$)).*(loss|amount)(?!date|id|type|year)/,
  ],
};

export const DEVIATION: Role = {
  key: "deviation",
  contents: "standard deviations",
  option: "deviationColumn",
  names: [/* @__PURE__ */ new RegExp("^(total)?(loss)?" + SD + "(of)?(loss|total)?$"), vendorNames("deviation")],
};

export const INDEPENDENT_DEVIATION: Role = {
  key: "independentDeviation",
  contents: "independent standard deviations",
  names: [
    /* @__PURE__ */ deviationPart("i", "ind|indep|independent|uncorrelated"),
    vendorNames("independentDeviation"),
  ],
};

export const CORRELATED_DEVIATION: Role = {
  key: "correlatedDeviation",
  contents: "correlated standard deviations",
  names: [/* @__PURE__ */ deviationPart("c", "cor|corr|correlated"), vendorNames("correlatedDeviation")],
};

export const EXPOSURE: Role = {
  key: "exposure",
  contents: "exposures",
  option: "exposureColumn",
  names: [
    /^max(imum)?loss$/,
    /^(total|max|maximum)?(exp|exposure|exposed)(val|value|amount)?$/,
    vendorNames("exposure"),
    /^(tiv|totalinsuredvalue|suminsured)$/,
  ],
};

export const PERIOD: Role = {
  key: "period",
  contents: "periods",
  option: "periodColumn",
  names: [
    /^period(id|no|number)?$/,
    /^(trial|simulation|iteration|path|sim(ulation|ulated)?year)(id|no)?$/,
    /^year(id|no)?$/,
    vendorNames("period"),
  ],
};

export const WEIGHT: Role = {
  key: "weight",
  contents: "weights",
  option: "weightColumn",
  names: [/^(period|year)?weight$/, vendorNames("weight")],
};

export const SUMMARY: Role = { key: "summaryId", contents: "summary ids", names: [vendorNames("summaryId")] };
export const SAMPLE_TYPE: Role = { key: "sampleType", contents: "sample types", names: [vendorNames("sampleType")] };
export const SAMPLE: Role = {
  key: "sampleId",
  contents: "sample ids",
  names: [vendorNames("sampleId"), /^sample(no|number|index)$/],
};

export const QUANTILE: Role = { key: "quantile", contents: "quantiles", names: [/^(quantile|percentile)$/] };

export const PERSPECTIVE: Role = {
  key: "perspective",
  contents: "perspectives",
  names: [/^(financial|loss)?persp(ective)?(code|name|id|type)?$/, vendorNames("perspective")],
};

export const RETURN_PERIOD: Role = {
  key: "returnPeriod",
  contents: "return periods",
  option: "returnPeriodColumn",
  names: [
    /^(event|[ao]ep|mean|average|loss)?(return(period|time)s?|rp|recurrence(interval|period)?|ari|wiederkehrperiode)(in)?(years?|yrs?)?$/,
    vendorNames("returnPeriod"),
  ],
};

export const EXCEEDANCE: Role = {
  key: "exceedance",
  contents: "chances of exceedance",
  names: [
    /^(ep|(annual|occurrence)?(exceed[ae]nce(prob|probability|rate|freq|frequency)?|(prob|probability|rate)ofexceed[ae]nce))$/,
    /^[ao]ep$/,
  ],
};

export const CURVE_TYPE: Role = {
  key: "curveType",
  contents: "kinds of curve",
  names: [vendorNames("curveType"), /^(ep)?curve(type)?$/],
};

export const LIMIT: Role = {
  key: "limit",
  contents: "limits",
  option: "limitColumn",
  names: [/^(policy|claim|occurrence|perclaim|peroccurrence|cover|coverage)?limit(amount|ofliability|ofindemnity)?$/],
};

export const CENSORED: Role = {
  key: "censored",
  contents: "marks of censoring",
  names: [/^(is|right)?(censored|capped)(flag)?$/],
};

export const CLAIM: Role = {
  key: "id",
  contents: "claim ids",
  names: [/^(claim|loss)(id|no|nr|num|number|ref|reference)$/, /^event(id|no|num|number)$/],
};

export const AMOUNT: Role = {
  key: "amount",
  contents: "amounts",
  option: "column",
  names: [
    /^(loss(es)?|amount|(loss|claim)(amount|size|cost)|cost|severity)$/,
    /loss|amount|cost|claim|paid|incurred|damage|severity|schaden|betrag|montant|importe|importo|bedrag/,
  ],
};

export const DATE: Role = {
  key: "date",
  contents: "dates",
  option: "dateColumn",
  names: [
    /^((loss|event|accident|occurrence)date|dateof(loss|event|accident|occurrence))$/,
    /^(date|datum|fecha|dato|firstday|(start|begin)date)$/,
  ],
};

/** Every role, by which a header is told from a title. */
export const ROLES: readonly Role[] = [
  EVENT,
  RATE,
  LOSS,
  DEVIATION,
  INDEPENDENT_DEVIATION,
  CORRELATED_DEVIATION,
  EXPOSURE,
  PERIOD,
  WEIGHT,
  SUMMARY,
  SAMPLE,
  RETURN_PERIOD,
  AMOUNT,
  DATE,
];
