// How the form words and ranges each field. The library alone decides what is valid.
import type { Arrivals, Distortion, Kernel, ParametricSeverity } from "../../index.js";
import { log } from "../../wasm/elementary.js";

export interface FieldSpec {
  readonly label: string;
  /** What an empty box means. A field with this or with `choices` is offered even if the job leaves it out. */
  readonly blank?: string;
  /** Of its slider, which otherwise runs from a quarter of the value to three times it. */
  readonly range?: readonly [number, number];
  /** Its slider reaches this far either side of the value. */
  readonly reach?: number;
  /** It has no slider. */
  readonly plain?: boolean;
  /** It is always a list, or it is one if several numbers are typed. */
  readonly list?: "always" | "optional";
  readonly choices?: readonly (readonly [value: unknown, label: string])[];
  /** The kind of node that it holds, for a menu of the others. */
  readonly holds?: "severity" | "arrivals" | "kernel" | "distortion";
  /** It is folded away until it has a value. */
  readonly rare?: boolean;
  /** It holds words, even if they are digits. */
  readonly isText?: boolean;
}

export interface NodeSpec {
  readonly label: string;
  readonly fields: Readonly<Record<string, FieldSpec>>;
}

/** A node that a menu offers. */
export interface Variant<Node> extends NodeSpec {
  /** @param size The median of the severity that it replaces, or the rate of the arrivals. */
  start(size: number): Omit<Node, "type">;
}
type Variants<Node extends { type: string }> = { readonly [N in Node as N["type"]]: Variant<N> };

/** "standardDeviation" as "Standard deviation". */
export const inWords = (name: string): string =>
  name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`).replace(/^./, (letter) => letter.toUpperCase());

const named = (label: string, range?: FieldSpec["range"]): FieldSpec => ({ label, range });
const [shape, scale, rate, location, min] = ["Shape", "Scale", "Rate", "Location", "Minimum"].map((label) =>
  named(label),
);
const shapes = { shape1: named("First shape"), shape2: named("Second shape"), scale };

export const SEVERITIES: Variants<ParametricSeverity> = {
  exponential: { label: "Exponential", fields: { rate }, start: (size) => ({ rate: 0.7 / size }) },
  gamma: { label: "Gamma", fields: { shape, rate }, start: (size) => ({ shape: 2, rate: 1.7 / size }) },
  lognormal: {
    label: "Lognormal",
    fields: { meanlog: { label: "Mean of the log", reach: 1.5 }, sdlog: named("Deviation of the log", [0.1, 2.5]) },
    start: (size) => ({ meanlog: log(size), sdlog: 1 }),
  },
  loggamma: {
    label: "Loggamma",
    fields: { shape, rate },
    start: (size) => ({ shape: Math.max(3 * log(size), 1), rate: 3 }),
  },
  weibull: { label: "Weibull", fields: { shape, scale }, start: (size) => ({ shape: 0.8, scale: 1.6 * size }) },
  pareto: { label: "Pareto", fields: { shape, scale }, start: (size) => ({ shape: 2.5, scale: 3.1 * size }) },
  generalizedPareto: {
    label: "Generalized Pareto",
    fields: { location, scale, shape: named("Shape", [-0.5, 1]) },
    start: (size) => ({ location: 0, scale: 1.3 * size, shape: 0.3 }),
  },
  frechet: {
    label: "Fréchet",
    fields: { location, scale, shape },
    start: (size) => ({ location: 0, scale: 0.86 * size, shape: 2.5 }),
  },
  truncatedGumbel: {
    label: "Truncated Gumbel",
    fields: { location, scale },
    start: (size) => ({ location: 0.4 * size, scale: 0.9 * size }),
  },
  burr: { label: "Burr", fields: shapes, start: (size) => ({ shape1: 1, shape2: 2.5, scale: size }) },
  beta: { label: "Beta", fields: shapes, start: (size) => ({ shape1: 2, shape2: 5, scale: 3.8 * size }) },
  singlePareto: {
    label: "Single-parameter Pareto",
    fields: { shape, min },
    start: (size) => ({ shape: 2.5, min: 0.76 * size }),
  },
  inverseGaussian: {
    label: "Inverse Gaussian",
    fields: { mean: named("Mean"), shape },
    start: (size) => ({ mean: 1.5 * size, shape: 1.5 * size }),
  },
  inverseGamma: {
    label: "Inverse gamma",
    fields: { shape, scale },
    start: (size) => ({ shape: 3, scale: 2.7 * size }),
  },
  uniform: { label: "Uniform", fields: { min, max: named("Maximum") }, start: (size) => ({ min: 0, max: 2 * size }) },
  mbbefd: {
    label: "MBBEFD",
    fields: { c: { label: "Swiss Re curve c", blank: "from b and g", range: [0, 8] }, scale: named("Total loss") },
    start: (size) => ({ c: 3, scale: 60 * size }),
  },
};

const immediate = named("Immediate share", [0, 1]);
const duration = named("Duration, years");
export const KERNELS: Variants<Kernel> = {
  decay: { label: "Decay", fields: { rate }, start: () => ({ rate: 1 }) },
  regimeSwitching: {
    label: "Regime switching",
    fields: { duration, level: named("Later level", [0, 1]) },
    start: () => ({ duration: 0.25, level: 0.1 }),
  },
  linearResponse: {
    label: "Linear",
    fields: { immediate, duration },
    start: () => ({ immediate: 0.2, duration: 0.25 }),
  },
  exponentialResponse: {
    label: "Exponential",
    fields: { immediate, rate },
    start: () => ({ immediate: 0.2, rate: 6 }),
  },
  rationalResponse: {
    label: "Rational",
    fields: { immediate, halfTime: named("Half time, years") },
    start: () => ({ immediate: 0.2, halfTime: 0.1 }),
  },
};

const claimRate = named("Claims a year");
const SHOTS: NodeSpec["fields"] = {
  rate: named("Catastrophes a year"),
  initial: { label: "Initial shot", blank: "0" },
  shots: { label: "Shot size", holds: "severity" },
  kernel: { label: "Kernel", holds: "kernel" },
};
export const ARRIVALS: Variants<Arrivals> = {
  poisson: { label: "Poisson", fields: { rate: claimRate }, start: (rate) => ({ rate }) },
  mixedPoisson: {
    label: "Negative binomial",
    fields: {
      rate: claimRate,
      shape: named("Mixing shape"),
      period: { label: "Mixing period, years", blank: "once" },
    },
    start: (rate) => ({ rate, shape: 4 }),
  },
  cox: {
    label: "Shot-noise Cox",
    fields: { rate: SHOTS.rate, baseline: { label: "Other claims a year", blank: "0" }, ...SHOTS },
    start: (rate) => ({
      rate: rate / 2,
      shots: { type: "exponential", rate: 0.5 },
      kernel: { type: "exponentialResponse", immediate: 0.2, rate: 6 },
    }),
  },
  binomial: {
    label: "Binomial",
    fields: { size: { label: "Risks", plain: true }, probability: named("Chance of a claim", [0, 1]) },
    start: (rate) => ({ size: Math.ceil(4 * rate), probability: 0.25 }),
  },
  countTable: {
    label: "Table of counts",
    fields: {
      values: { label: "Counts", list: "always" },
      weights: { label: "Weights", blank: "equal", list: "always" },
    },
    start: (rate) => ({ values: [Math.ceil(rate)] }),
  },
  zeroModified: {
    label: "Zero-modified",
    fields: { zero: named("Chance of no claim", [0, 1]), arrivals: { label: "Otherwise", holds: "arrivals" } },
    start: (rate) => ({ arrivals: { type: "poisson", rate }, zero: 0.2 }),
  },
};

export const DISTORTIONS: Readonly<Record<Distortion["type"], Variant<Distortion>>> = {
  wang: {
    label: "Wang",
    fields: {
      parameter: named("Shift", [0, 1]),
      degrees: { label: "Degrees of freedom", blank: "normal", rare: true },
    },
    start: () => ({ parameter: 0.25 }),
  },
  proportionalHazard: {
    label: "Proportional hazard",
    fields: { parameter: named("Power", [0.3, 1]) },
    start: () => ({ parameter: 0.8 }),
  },
  dual: { label: "Dual", fields: { parameter: named("Power", [1, 5]) }, start: () => ({ parameter: 1.5 }) },
  tvar: { label: "TVaR", fields: { parameter: named("Level", [0, 0.99]) }, start: () => ({ parameter: 0.99 }) },
  costOfCapital: {
    label: "Cost of capital",
    fields: { parameter: named("Return", [0, 0.3]) },
    start: () => ({ parameter: 0.08 }),
  },
};

const horizon = named("Horizon, years");
const interest: FieldSpec = { label: "Force of interest", blank: "0", range: [0, 0.15] };
const arrivals: FieldSpec = { label: "Arrivals", holds: "arrivals" };
const model: FieldSpec = { label: "Gross", holds: "severity" };
const COVER = { retention: named("Retention"), limit: { label: "Limit", blank: "unlimited" } };
const side: FieldSpec = {
  label: "Side",
  choices: [
    [undefined, "Ceded"],
    ["retained", "Retained"],
  ],
};
export const LAYER: NodeSpec = {
  label: "Layer",
  fields: {
    ...COVER,
    reinstatements: { label: "Reinstatement rates", blank: "unlimited, free", list: "always" },
    aggregateDeductible: { label: "Aggregate deductible", blank: "0" },
  },
};
const rare = (label: string, blank: string, more?: Partial<FieldSpec>): FieldSpec => ({
  label,
  blank,
  rare: true,
  ...more,
});
export const PROGRAMME_COVER: NodeSpec = {
  label: "Cover",
  fields: {
    name: rare("Name", "its terms", { plain: true, isText: true }),
    basis: {
      label: "Applies to",
      choices: [
        [undefined, "Each claim"],
        ["total", "The total"],
      ],
    },
    retention: { label: "Retention", blank: "0" },
    limit: COVER.limit,
    share: { label: "Share placed", blank: "1", range: [0, 1] },
    reinstatements: { ...LAYER.fields.reinstatements, rare: true },
    stage: rare("Stage", "1", { plain: true }),
    franchise: rare("Franchise", "0"),
    aggregateDeductible: rare("Aggregate deductible", "0"),
    aggregateLimit: rare("Aggregate limit", "none"),
    premium: rare("Quoted premium", "none"),
  },
};
const load: FieldSpec = { label: "Load", holds: "distortion", blank: "None" };
const distortion: FieldSpec = { label: "Distortion", holds: "distortion" };
const PREMIUMS = { premiumRate: named("Premiums a year"), horizon: { label: "Within, years", blank: "ever" } };
const levels = (label: string): NodeSpec => ({
  label,
  fields: { at: { label: `${label} level`, range: [0.9, 0.999], list: "optional" } },
});

export const NODES: Readonly<Record<string, NodeSpec>> = {
  ...SEVERITIES,
  ...KERNELS,
  ...ARRIVALS,
  seasonal: {
    label: "Seasonal",
    fields: { mean: named("Mean"), amplitude: named("Amplitude", [0, 1]), peak: named("Peak, years", [0, 1]) },
  },
  aggregateClaims: {
    label: "Time",
    fields: { arrivals, severity: { label: "Claim size", holds: "severity" }, horizon, interest },
  },
  claimCount: { label: "Claim count", fields: { arrivals, horizon, start: { label: "Start, years", blank: "0" } } },
  shotNoise: { label: "Shot noise", fields: { horizon, ...SHOTS } },
  excessOfLoss: { label: "Layer on each claim", fields: { model, ...COVER, side } },
  stopLoss: { label: "Stop loss", fields: { model, ...COVER, side } },
  scaled: {
    label: "Scaled",
    fields: { model, factor: { label: "Factor", holds: "severity" }, shift: { label: "Shift", blank: "0" } },
  },
  truncated: {
    label: "Truncated",
    fields: { model, above: { label: "Above", blank: "any" }, below: { label: "At most", blank: "any" } },
  },
  payoff: { label: "Payoff", fields: { model, points: named("Point") } },
  programme: { label: "Programme", fields: { model, side } },
  discrete: { label: "Discrete", fields: {} },
  mixture: { label: "Mixture", fields: {} },
  portfolio: { label: "Portfolio", fields: {} },
  largestClaim: { label: "Largest claim", fields: {} },
  esscher: {
    label: "Esscher loading",
    fields: {
      psi: { label: "Frequency ψ", blank: "1", range: [1, 3] },
      gamma: { label: "Size tilt γ", blank: "0" },
      theta: { label: "Cox intensity θ", blank: "1", range: [1, 3] },
      tilt: {
        label: "Tilt in time",
        choices: [
          [undefined, "Scaled"],
          ["constant", "Constant"],
        ],
      },
    },
  },
  quantile: levels("VaR"),
  tvar: levels("TVaR"),
  returnPeriod: { label: "Return periods", fields: { at: { label: "Return periods", list: "always" } } },
  distortedMean: { label: "Loaded price", fields: { distortion } },
  allocate: { label: "Allocation", fields: { distortion, assets: { label: "Assets", blank: "unlimited" } } },
  ruinProbability: {
    label: "Probability of ruin",
    fields: { capital: { label: "Capital", list: "optional" }, ...PREMIUMS },
  },
  requiredCapital: {
    label: "Required capital",
    fields: { probability: { label: "Chance of ruin", range: [0.001, 0.1], list: "optional" }, ...PREMIUMS },
  },
  priceProgramme: {
    label: "Programme",
    fields: {
      load,
      returnPeriods: { label: "Gross and net at return periods", blank: "none", list: "always" },
      interest: { ...interest, rare: true },
    },
  },
  priceTower: { label: "Tower", fields: { load } },
  priceReinstatements: { ...LAYER, fields: { ...LAYER.fields, load } },
  priceCatBond: {
    label: "CAT bond",
    fields: {
      basis: {
        label: "Loss measured",
        choices: [
          [undefined, "In aggregate"],
          ["perEvent", "Per event"],
        ],
      },
      attachment: { label: "Attachment", blank: "none" },
      exhaustion: { label: "Exhaustion", blank: "none" },
      trigger: { label: "Or a binary trigger", blank: "none" },
      incurred: rare("Loss so far", "none"),
      reset: rare("Reset, years", "never"),
      coupon: named("Coupon, each payment", [0, 0.2]),
      paymentTimes: { label: "Payment times, years", list: "always" },
      recovery: { label: "Recovery", blank: "0", range: [0, 1] },
      interest,
      load,
    },
  },
};
