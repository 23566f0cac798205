import type { Arrivals, Cox, Esscher, Model, Query } from "../../index.js";
import { ALLOCATION, RETURN_PERIODS } from "./offers.js";
import { STANDARD_QUERIES, type OpenJob } from "./queries.js";

export interface Preset {
  readonly group: string;
  /** Where the model comes from, and what to look for. */
  readonly about: string;
  readonly job: OpenJob;
}

type Loading = Omit<Esscher, "type" | "model">;

function preset(group: string, title: string, about: string, model: Model, ...contracts: Query[]): Preset {
  return { group, about, job: { version: 1, title, model, queries: [...STANDARD_QUERIES, ...contracts] } };
}

const loaded = (model: Model, loading: Loading): Model => ({ type: "esscher", model, ...loading });
const poisson = (rate: number): Arrivals => ({ type: "poisson", rate });
const year = (arrivals: Arrivals, severity: Model, interest = 0): Model => ({
  type: "aggregateClaims",
  arrivals,
  severity,
  horizon: 1,
  interest,
});

const JANG_SHOTS: Omit<Cox, "type"> = {
  rate: 4,
  shots: { type: "exponential", rate: 1 },
  kernel: { type: "decay", rate: 0.3 },
  initial: "stationary",
};
const EXTREME =
  "Jang and Krvavych, “Shot noise process and pricing of extreme insurance claims in an economic environment”.";

/** The first is shown when the page opens. */
export const PRESETS: Readonly<Record<string, Preset>> = {
  tower: preset(
    "Contracts",
    "Reinsurance tower",
    "Three layers with reinstatements, on made-up storm losses in millions.",
    loaded(year(poisson(3), { type: "lognormal", meanlog: 2, sdlog: 1.1 }), { psi: 1.25 }),
    {
      type: "priceTower",
      layers: [
        { retention: 25, limit: 25, reinstatements: [1, 1] },
        { retention: 50, limit: 50, reinstatements: [1] },
        { retention: 100, limit: 100, reinstatements: [1] },
      ],
    },
  ),
  bond: preset(
    "Contracts",
    "CAT bond",
    "A three-year bond that is written down event by event, on made-up hurricane losses in millions.",
    loaded(year(poisson(1.5), { type: "pareto", shape: 2.5, scale: 150 }), { psi: 2 }),
    {
      type: "priceCatBond",
      basis: "perEvent",
      attachment: 600,
      exhaustion: 900,
      coupon: 0.07,
      paymentTimes: [1, 2, 3],
      interest: 0.03,
    },
  ),
  programme: preset(
    "Contracts",
    "Programme, gross and net",
    "Two layers, and a quota share of what they leave, on made-up storm losses in millions. Choose a load to price them.",
    year(poisson(3), { type: "lognormal", meanlog: 2, sdlog: 1.1 }),
    {
      type: "priceProgramme",
      covers: [
        { name: "First layer", retention: 25, limit: 25 },
        { name: "Second layer", retention: 50, limit: 100, share: 0.9 },
        { name: "Quota share", share: 0.3, stage: 2 },
      ],
      returnPeriods: RETURN_PERIODS,
    },
  ),
  storm: preset(
    "Contracts",
    "CAT bond after a storm",
    "A bond with a year to run, in made-up millions. A burst of claims has just been seen, so more are likely. " +
      "Set the claim times to “none” to see what the storm has cost.",
    year(
      {
        type: "cox",
        rate: 0.5,
        shots: { type: "gamma", shape: 2, rate: 0.1 },
        kernel: { type: "decay", rate: 3 },
        baseline: 1,
        history: { years: 1, claimTimes: [0.35, 0.9, 0.92, 0.93, 0.95, 0.96, 0.98, 0.99] },
      },
      { type: "gamma", shape: 2, rate: 0.2 },
    ),
    {
      type: "priceCatBond",
      attachment: 300,
      exhaustion: 450,
      incurred: 80,
      coupon: 0.04,
      paymentTimes: [0.5, 1],
      interest: 0.03,
    },
  ),
  policies: preset(
    "Contracts",
    "Policy limits and a stop loss",
    "Made-up liability claims in thousands, each with a deductible and a limit, and with an expense on top.",
    loaded(
      year(poisson(12), {
        type: "portfolio",
        parts: [
          { type: "excessOfLoss", model: { type: "lognormal", meanlog: 4, sdlog: 1.4 }, retention: 10, limit: 1000 },
          { type: "gamma", shape: 2, rate: 0.2 },
        ],
      }),
      { psi: 1.15 },
    ),
    { type: "premium", of: { type: "stopLoss", retention: 2500, limit: 1500 } },
  ),
  ruin: preset(
    "Capital",
    "Ruin and capital",
    "A made-up book with premiums 25% above its expected claims: the chance that its surplus ever falls below 0, " +
      "and the capital for a chance of 0.5% within a year.",
    year(poisson(10), { type: "gamma", shape: 2, rate: 0.5 }),
    { type: "ruinProbability", capital: [10, 25, 50, 100], premiumRate: 50 },
    { type: "requiredCapital", probability: 0.005, premiumRate: 50, horizon: 1 },
  ),
  lines: preset(
    "Capital",
    "Allocation and sensitivities",
    "Three made-up lines in millions, of which two share good and bad years.",
    {
      type: "portfolio",
      names: ["Home", "Motor", "Liability"],
      parts: [
        year({ type: "mixedPoisson", rate: 20, shape: 8, driver: "weather" }, { type: "gamma", shape: 1.5, rate: 0.6 }),
        year({ type: "mixedPoisson", rate: 50, shape: 8, driver: "weather" }, { type: "gamma", shape: 3, rate: 3 }),
        year(poisson(3), { type: "lognormal", meanlog: 2, sdlog: 1 }),
      ],
    },
    ALLOCATION,
    { type: "sensitivities", query: { type: "tvar", at: 0.99 } },
  ),
  loggamma: preset(
    "Papers",
    "Loggamma claims (Jang and Krvavych)",
    `${EXTREME} Table 5.4 prints 124.85 and 137.34.`,
    loaded(year(poisson(4), { type: "loggamma", shape: 5, rate: 2 }, 0.05), { psi: 1.1 }),
  ),
  frechet: preset(
    "Papers",
    "Fréchet claims (Jang and Krvavych)",
    `${EXTREME} Table 5.6 prints 88.663 and 97.529.`,
    loaded(year(poisson(4), { type: "frechet", location: 5, scale: 10, shape: 2 }, 0.05), { psi: 1.1 }),
  ),
  gumbel: preset(
    "Papers",
    "Gumbel claims (Jang and Krvavych)",
    `${EXTREME} Table 5.9 prints 71.451 and 100.19, which are 1.278 times too high: its density has that mass.`,
    loaded(year(poisson(4), { type: "truncatedGumbel", location: 5, scale: 10 }, 0.05), { psi: 1.1, gamma: -0.01 }),
  ),
  moments: preset(
    "Papers",
    "Discounted claims (Jang)",
    "Jang, “Martingale approach for moments of discounted aggregate claims”. " +
      "Tables 2 and 3 print a mean of 4,877.1 and a standard deviation of 975.51.",
    loaded(year(poisson(50), { type: "exponential", rate: 0.01 }, 0.05), { psi: 1 }),
  ),
  cox: preset(
    "Papers",
    "Catastrophe reinsurance (Jang)",
    "Jang, “The pricing of catastrophe reinsurance contract using the Cox process”. " +
      "Table 4.1 prints 16.61 with no retention, and 6.11 with a retention of 1.",
    loaded(year({ type: "cox", ...JANG_SHOTS }, { type: "exponential", rate: 1 }), { theta: 1.1, gamma: -0.1 }),
    { type: "premium", of: { type: "excessOfLoss", retention: 1 } },
  ),
  shotNoise: preset(
    "Papers",
    "Shot noise (Jang)",
    "Jang, “The Laplace transform of the distribution of the shot noise process with respect to the Esscher " +
      "measure”. The parameters are those of his reinsurance example, and the real-world law is a gamma.",
    loaded({ type: "shotNoise", ...JANG_SHOTS, horizon: 1 }, { psi: 1.1, gamma: -0.1 }),
  ),
  schmidt: preset(
    "Papers",
    "Claims after catastrophes (Schmidt)",
    "Schmidt, “Catastrophe insurance modelled with shot-noise processes”. " +
      "The rational structure of Figure 3, with made-up parameters and a stop loss.",
    loaded(
      year(
        {
          type: "cox",
          rate: 3,
          shots: { type: "gamma", shape: 2, rate: 0.2 },
          kernel: { type: "rationalResponse", immediate: 0.2, halfTime: 0.05 },
          baseline: 5,
        },
        { type: "gamma", shape: 2, rate: 0.5 },
      ),
      { psi: 1.2 },
    ),
    { type: "premium", of: { type: "stopLoss", retention: 250, limit: 150 } },
  ),
};
