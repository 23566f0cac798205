// The columns that the readers know: plain, RMS-style, eltr's, and those of Oasis's Open Results Data.
import type { Role } from "./header.js";

const SD = "(sd|std|sdev|stdev|stddev|stddeviation|standarddev|standarddeviation|sigma)";

/** The name of one part of a standard deviation, with its qualifier before or after. */
function deviationPart(initial: string, qualifiers: string): RegExp {
  return new RegExp(`^(loss)?(${SD}(${initial}|${qualifiers})|(${qualifiers})(loss)?${SD})(loss)?$`);
}

export const EVENT: Role = {
  key: "id",
  contents: "event ids",
  option: "idColumn",
  names: [/^event(id|no|num|number)$/, /^id$/, /^event$/],
};

export const RATE: Role = {
  key: "rate",
  contents: "annual rates",
  option: "rateColumn",
  names: [/^(mean)?(event|annual|occurrence|arrival)?(rate|freq|frequency|lambda)(pa|peryear|perannum)?$/],
};

export const LOSS: Role = {
  key: "loss",
  contents: "losses",
  option: "lossColumn",
  names: [
    /^((mean|expected|event|annual|total|aggregate|gross|net|groundup)?loss(es|amount)?|mean|perspvalue)$/,
    /^(?!sd|max|chance|.*(std|sdev|deviation|sigma|expos|sd$|cv$|ratio$|pct$|percent$|count$)).*(loss|amount)(?!date|id|type|year)/,
  ],
};

export const DEVIATION: Role = {
  key: "deviation",
  contents: "standard deviations",
  option: "deviationColumn",
  names: [/* @__PURE__ */ new RegExp("^(total)?(loss)?" + SD + "(of)?(loss|total)?$")],
};

export const INDEPENDENT_DEVIATION: Role = {
  key: "independentDeviation",
  contents: "independent standard deviations",
  names: [/* @__PURE__ */ deviationPart("i", "ind|indep|independent|uncorrelated")],
};

export const CORRELATED_DEVIATION: Role = {
  key: "correlatedDeviation",
  contents: "correlated standard deviations",
  names: [/* @__PURE__ */ deviationPart("c", "cor|corr|correlated")],
};

export const EXPOSURE: Role = {
  key: "exposure",
  contents: "exposures",
  option: "exposureColumn",
  names: [
    /^max(imum)?loss$/,
    /^(total|max|maximum)?(exp|exposure|exposed)(val|value|amount)?$/,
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
  ],
};

export const WEIGHT: Role = {
  key: "weight",
  contents: "weights",
  option: "weightColumn",
  names: [/^(period|year)?weight$/],
};

export const SUMMARY: Role = { key: "summaryId", contents: "summary ids", names: [/^summaryid$/] };
export const SAMPLE_TYPE: Role = { key: "sampleType", contents: "sample types", names: [/^sampletype$/] };
export const SAMPLE: Role = { key: "sampleId", contents: "sample ids", names: [/^(sampleid|sidx)$/] };

export const QUANTILE: Role = { key: "quantile", contents: "quantiles", names: [/^(quantile|percentile)$/] };

export const PERSPECTIVE: Role = {
  key: "perspective",
  contents: "perspectives",
  names: [/^(financial|loss)?persp(ective)?(code|name|id|type)?$/],
};

/** Return periods, and then exceedance probabilities. No reader uses them. */
export const EXCEEDANCE: Role = {
  key: "exceedance",
  contents: "points of an exceedance curve",
  names: [
    /^(event|[ao]ep|mean|average|loss)?(return(period|time)s?|rp|recurrence(interval|period)?|ari|wiederkehrperiode)(in)?(years?|yrs?)?$/,
    /^([ao]?ep|(annual)?(exceed[ae]nce(prob|probability|rate|freq|frequency)?|(prob|probability|rate)ofexceed[ae]nce))$/,
  ],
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
  SAMPLE_TYPE,
  SAMPLE,
  AMOUNT,
  DATE,
];
