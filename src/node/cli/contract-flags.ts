// Layers and a bond given by flags, as the queries of a job.
import { InvalidArgumentError, Option, type Command } from "commander";
import type { CatBondTerms } from "../../contracts/index.js";
import type { Query } from "../../jobs/job.js";
import { describe } from "../../model/errors.js";
import { flagOf, note, UsageError } from "./errors.js";
import { given, numberFlag, numbersFlag, shareFlag } from "./flags.js";
import { loadFlag } from "./load-flag.js";

interface Cover {
  readonly retention: number;
  readonly limit?: number;
}

/** A cover as it was written, with the ends that are percentages. */
interface WrittenCover extends Cover {
  readonly text: string;
  readonly percentages: readonly (keyof Cover)[];
}

export interface ContractFlags extends Partial<Omit<CatBondTerms, "interest">> {
  readonly layer?: readonly WrittenCover[];
  readonly stopLoss?: readonly WrittenCover[];
  readonly premium?: number;
  readonly reinstatements?: readonly number[];
  readonly interest?: number;
}

const BOND_TERMS = [
  "trigger",
  "attachment",
  "exhaustion",
  "basis",
  "reset",
  "coupon",
  "paymentTimes",
  "incurred",
  "recovery",
] as const;

function coverFlag(text: string, earlier: readonly WrittenCover[] = []): WrittenCover[] {
  const [, limit, retention] = /^\s*(.+?)\s*xs(.+)$/i.exec(text) ?? [];
  if (!limit) throw new InvalidArgumentError('Expected LIMIT xs RETENTION, as in 10mxs5m or "unlimited xs 5m".');
  const cover: Cover = {
    retention: numberFlag(retention),
    ...(!/^unlimited$/i.test(limit) && { limit: numberFlag(limit) }),
  };
  const percentages = (["limit", "retention"] as const).filter((end) => ({ limit, retention })[end].includes("%"));
  if (cover.retention >= 0 && (cover.limit ?? 1) > 0) return [...earlier, { ...cover, text, percentages }];
  throw new InvalidArgumentError("Expected a limit above 0, and a retention of 0 or more.");
}

function premiumFlag(text: string): number {
  const premium = numberFlag(text);
  if (premium > 0 && !text.includes("%")) return premium;
  throw new InvalidArgumentError("Expected an amount above 0.");
}

/** @param premium What a percentage is a share of. */
function inAmounts({ retention, limit, percentages }: WrittenCover, premium = 1): Cover {
  // Rounding takes off what the product of two decimals gains in binary.
  const amount = (end: keyof Cover, value: number): number =>
    percentages.includes(end) ? Number((value * premium).toPrecision(15)) : value;
  return { retention: amount("retention", retention), ...(limit !== undefined && { limit: amount("limit", limit) }) };
}

export const layersOf = ({ layer = [] }: ContractFlags): Cover[] => layer.map((cover) => inAmounts(cover));

export function warnOfPercentages({ layer = [], stopLoss = [], premium }: ContractFlags): void {
  const warnOf = (flag: string, covers: readonly WrittenCover[], advice: string): void => {
    for (const cover of covers.filter(({ percentages }) => percentages.length > 0)) {
      const amounts = `${cover.limit ?? "unlimited"} xs ${cover.retention}`;
      note(`warning: ${flag} ${describe(cover.text)} was priced as the amounts ${amounts}: ${advice}`);
    }
  };
  warnOf("--layer", layer, "only --stop-loss takes loss ratios");
  if (premium === undefined)
    return warnOf("--stop-loss", stopLoss, "for loss ratios, give the subject premium in --premium");
  if (stopLoss.every(({ percentages }) => percentages.length === 0)) {
    note('warning: --premium was not used: it is for a --stop-loss in percentages, such as "30% xs 75%"');
  }
}

function reinstatementsFlag(text: string): number[] {
  if (text === "none") return [];
  // One bare number could as well be a count, and only 1 means the same either way.
  if (/^\s*(free|\d+)\s*$/i.test(text) && Number(text) !== 1) {
    throw new InvalidArgumentError(
      "Expected a rate for each reinstatement, not a count: 100%,100% is two at full price, 0% is one free, and none is none.",
    );
  }
  return text.split(",").map(shareFlag);
}

export function addContractFlags(command: Command): void {
  command
    .optionsGroup("Layers (amounts may end in k, m or bn):")
    .option("--layer <cover>", 'a layer on each claim or event, such as "10m xs 5m"; may be repeated', coverFlag)
    .option("--reinstatements <rates>", "for each --layer, such as 100%,50%, or none", reinstatementsFlag)
    .option("--stop-loss <cover>", "a layer on the total; may be repeated", coverFlag)
    .option(
      "--premium <amount>",
      'the subject premium, so that --stop-loss "30% xs 75%" means loss ratios',
      premiumFlag,
    )
    .optionsGroup("A CAT bond with a principal of 1:")
    .option("--trigger <amount>", "the loss above which all the principal is lost", numberFlag)
    .option("--attachment <amount>", "or else the loss at which its write-down starts", numberFlag)
    .option("--exhaustion <amount>", "and the loss at which that ends", numberFlag)
    .addOption(new Option("--basis <basis>", "of the loss; aggregate by default").choices(["aggregate", "perEvent"]))
    .option("--reset <years>", "after which the loss starts again from 0", numberFlag)
    .option("--coupon <share>", "paid at each payment time; 0 by default", shareFlag)
    .option("--payment-times <years>", "such as 0.5,1,1.5,2; 1 by default", numbersFlag)
    .option("--incurred <amount>", "in mid-term, the loss that already counts; 0 by default", numberFlag)
    .option("--recovery <share>", "of lost principal; 0 by default", numberFlag)
    .option("--interest <force>", "discounts the bond, and layers with --reinstatements", shareFlag)
    .optionsGroup("A load on every layer and bond, or else on the whole model:")
    .option(
      "--load <distortion>",
      "wang:0.3, wang:0.45:5, proportionalHazard:0.8, dual:2, tvar:50% or costOfCapital:8%",
      loadFlag,
    );
}

/** @param price The query for the price of a plain layer. */
export function contractQueries(flags: ContractFlags, price: "premium" | "mean"): Query[] {
  const { reinstatements, load } = flags;
  const layers = layersOf(flags);
  const stopLoss = (flags.stopLoss ?? []).map((cover) => inAmounts(cover, flags.premium));
  const [bond, pricing] = [given(flags, BOND_TERMS), given(flags, ["interest", "load"])];
  const [bondTerm] = Object.keys(bond);
  if (bondTerm && (bond.trigger ?? bond.attachment ?? bond.exhaustion) === undefined) {
    throw new UsageError(`${flagOf(bondTerm)} is for a bond, which needs --trigger, or --attachment and --exhaustion`);
  }
  if (
    bondTerm &&
    [bond.attachment, bond.exhaustion].some((end) => (end === undefined) === (bond.trigger === undefined))
  ) {
    throw new UsageError("a bond takes either --trigger, or both --attachment and --exhaustion");
  }
  if (reinstatements && (layers.length === 0 || layers.some(({ limit }) => limit === undefined))) {
    throw new UsageError("--reinstatements needs a --layer, and each must have a limit");
  }
  if (flags.interest !== undefined && !bondTerm && !reinstatements) {
    throw new UsageError("--interest is for a bond or for --reinstatements. A plain layer has its model's interest");
  }
  const plainLayer = (type: "excessOfLoss" | "stopLoss", cover: Cover): Query[] => [
    { type: price, of: { type, ...cover } },
    ...(load ? [{ type: "distortedMean", distortion: load, of: { type, ...cover } } as const] : []),
    { type: "standardDeviation", of: { type, ...cover } },
    { type: "survival", at: 0, of: { type, ...cover } },
  ];
  return [
    ...layers.flatMap((cover) =>
      reinstatements
        ? [{ type: "priceReinstatements", ...cover, reinstatements, ...pricing } as Query]
        : plainLayer("excessOfLoss", cover),
    ),
    ...stopLoss.flatMap((cover) => plainLayer("stopLoss", cover)),
    ...(bondTerm ? [{ type: "priceCatBond", coupon: 0, paymentTimes: [1], ...bond, ...pricing } as Query] : []),
  ];
}
