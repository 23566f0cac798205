// The price of each cover of a programme, and what they all do to the gross loss.
import * as v from "valibot";
import { combine, exact, meets, product, roughest, type Effort, type Estimate } from "../engine/estimate.js";
import { lawOf } from "../engine/laws/index.js";
import { exactOrSimulated } from "../engine/laws/sampled.js";
import { accepted, checkOptions, effortFor, type QueryOptions } from "../engine/queries/accuracy.js";
import { MOMENT_QUERIES, POINT_QUERIES } from "../engine/queries/measures.js";
import { distortedMeanOfLaw } from "../loads/distorted-mean.js";
import type { Distortion } from "../loads/distortion.js";
import type { Side } from "../model/amounts.js";
import { coversSchema, mostOf, treatiesOf, type Treaty } from "../model/covers.js";
import { pathTo } from "../model/errors.js";
import { between, listOf, record } from "../model/fields.js";
import { checkModel } from "../model/models.js";
import { placed } from "../model/nodes/programme.js";
import { resolve } from "../model/resolve.js";
import type { Resolved } from "../model/resolved.js";
import { sum } from "../model/severity.js";
import { shapeOfResolved } from "../model/shape.js";
import type { Cover, Curve, Model } from "../model/types.js";
import { validate } from "../model/validate.js";
import { underLoad, type ContractDefinition, type ContractReport } from "./definition.js";
import type { Priced } from "./priced.js";
import { programmeFigures } from "./programme-figures.js";
import { checkFinite, initialPremium, legsFor, REINSTATEMENT_FIELDS, type Legs } from "./reinstatements.js";

export interface ProgrammeTerms {
  readonly covers: readonly Cover[];
  /** Loads every price. Expected losses and probabilities stay as they are. */
  readonly load?: Distortion;
  /** Discounts expected losses and prices, as for `priceReinstatements`. The model's own interest plays no part. */
  readonly interest?: Curve;
  /** The return periods, in horizons, at which to give the gross, the ceded and the net loss. */
  readonly returnPeriods?: readonly number[];
}

interface LossFigures {
  readonly expectedLoss: number;
  readonly standardDeviation: number;
  /** Of a loss above 0. */
  readonly attachmentProbability: number;
  /** That it pays all that it can. It is 0 where that has no end. */
  readonly exhaustionProbability: number;
  /** The loaded mean. For a cover with reinstatements, the initial premium. */
  readonly price: number;
}

interface CoverFigures extends LossFigures {
  /** The price over the limit that is placed, so 0 for an unlimited cover. */
  readonly rateOnLine: number;
  /** The expected total of the reinstatement premiums, on the quoted premium if there is one, or else on the price. */
  readonly reinstatementPremium: number;
  /** With a quoted premium, what the reinsurer expects to keep: all the premiums, less the loss. */
  readonly expectedResult?: number;
}

/** Figures, with the `error` and the `method` of the price. */
type WithErrors<Figures> = Figures &
  Priced & {
    /** The estimate of each figure's absolute error. */
    readonly errors: Figures;
    /** The figures that were simulated. */
    readonly simulated: readonly (keyof Figures)[];
  };

export type CoverPrice = WithErrors<CoverFigures> & { readonly name?: string };

export type SidePrice = WithErrors<LossFigures> & {
  readonly returnPeriods?: readonly ({ readonly period: number } & Omit<Estimate, "scale">)[];
};

/** Its own `price` is the total of those of the covers. */
export interface ProgrammePrice extends Priced {
  /** In the order of the terms. */
  readonly covers: readonly CoverPrice[];
  readonly gross: SidePrice;
  readonly ceded: SidePrice;
  readonly net: SidePrice;
}

const PROGRAMME_FIELDS = {
  covers: coversSchema(),
  load: REINSTATEMENT_FIELDS.load,
  interest: REINSTATEMENT_FIELDS.interest,
  returnPeriods: v.optional(listOf(between(1, 1e12), 0, 1000)),
};
const termsSchema = record(PROGRAMME_FIELDS);

const ZERO = exact(0);
/** A chance below this needs no digits of its own in a table of covers. */
const REMOTE = 1e-6;
/** The figures of a side come from hundreds of two-dimensional inversions, so they aim no higher unless they must. */
const AIM_OF_SIDES = 1e-6;

class Pricer {
  private readonly exactEffort: Effort;
  private readonly effort: Effort;

  constructor(
    private readonly terms: ProgrammeTerms,
    private readonly options: QueryOptions,
    private readonly path: string,
  ) {
    this.effort = effortFor(options);
    this.exactEffort = this.effort.sampling ? effortFor({ tolerance: options.tolerance }) : this.effort;
  }

  /** Even where simulation is allowed, a figure that has an exact route takes it. */
  private figure(compute: (effort: Effort) => Estimate): Estimate {
    return exactOrSimulated(compute, this.effort, this.exactEffort);
  }

  legs(paid: Resolved, layer: Pick<Cover, "limit" | "reinstatements"> = {}, load?: Distortion): Legs {
    let legs: Legs = [ZERO, ZERO];
    const terms = { ...layer, retention: 0, load, interest: this.terms.interest };
    this.figure((effort) => (legs = legsFor(paid, terms, effort, this.path))[0]);
    return legs;
  }

  private spread(paid: Resolved, most: number): Record<Exclude<keyof LossFigures, "expectedLoss" | "price">, Estimate> {
    const law = lawOf(paid, true);
    const chance = (compute: (effort: Effort) => Estimate): Estimate =>
      this.figure((effort) => ({ ...compute({ ...effort, leastTail: REMOTE, scale: REMOTE }), scale: REMOTE }));
    return {
      standardDeviation: this.figure((effort) => MOMENT_QUERIES.standardDeviation(law, effort)),
      attachmentProbability: chance((effort) => law.probability(0, true, effort)),
      exhaustionProbability: most > 0 && most < Infinity ? chance((effort) => law.mass(most, effort)) : ZERO,
    };
  }

  private withErrors<Figures>(estimates: { [Field in keyof Figures]: Estimate }, what: string): WithErrors<Figures> {
    const entries = Object.entries(estimates) as [string, Estimate][];
    const columnOf = (key: "value" | "error"): Figures =>
      Object.fromEntries(entries.map(([field, estimate]) => [field, estimate[key] + 0])) as Figures;
    for (const [field, estimate] of entries) accepted(estimate, () => `the ${field} of ${what}`, this.options);
    const { value: price, error, method } = (estimates as Record<string, Estimate>).price;
    const simulated = entries.flatMap(([field, { method }]) =>
      method === "simulation" ? [field as keyof Figures] : [],
    );
    return { ...columnOf("value"), price, error, method, errors: columnOf("error"), simulated };
  }

  cover(paid: Resolved, treaty: Treaty): [CoverPrice, expectedLoss: Estimate] {
    const { name, premium, reinstatements } = this.terms.covers[treaty.index];
    const line = treaty.share * treaty.limit;
    const layer = reinstatements && line > 0 ? { limit: line, reinstatements } : {};
    const [expectedLoss, reinstated] = this.legs(paid, layer);
    const price = initialPremium(
      this.terms.load ? this.legs(paid, layer, this.terms.load) : [expectedLoss, reinstated],
    );
    const base = premium === undefined ? price : exact(premium);
    const reinstatementPremium =
      reinstated.value > 0
        ? { ...product(base, reinstated), scale: base.value * Math.max(reinstated.scale ?? 0, 1e-3) }
        : ZERO;
    const result = combine([
      [1, base],
      [1, reinstatementPremium],
      [-1, expectedLoss],
    ]);
    const figures = this.withErrors<CoverFigures>(
      {
        expectedLoss,
        ...this.spread(paid, mostOf(treaty)),
        price,
        rateOnLine: combine([[line > 0 ? 1 / line : 0, price]]),
        reinstatementPremium,
        ...(premium !== undefined && {
          expectedResult:
            expectedLoss.value < Infinity ? { ...result, scale: premium + expectedLoss.value } : exact(-Infinity),
        }),
      },
      pathTo("covers", treaty.index),
    );
    return [{ ...(name !== undefined && { name }), ...figures }, expectedLoss];
  }

  side(what: string, paid: Resolved, expectedLoss: Estimate, most = Infinity): SidePrice {
    const [{ load, interest, returnPeriods }, law] = [this.terms, lawOf(paid, true)];
    const easy = (compute: (effort: Effort) => Estimate): Estimate =>
      this.figure((effort) =>
        compute(effort.tolerance || effort.sampling ? effort : { ...effort, aim: AIM_OF_SIDES, enough: 2e-5 }),
      );
    let price = load ? easy((effort) => distortedMeanOfLaw(law, shapeOfResolved(paid), load, effort)) : expectedLoss;
    if (load && interest && price.value < Infinity && expectedLoss.value > 0) {
      // The load is discounted as the losses are.
      const nominal = this.figure((effort) => law.cumulant(1, effort));
      const inverse = { ...nominal, value: 1 / nominal.value, error: nominal.error / (nominal.value * nominal.value) };
      price = product(price, product(expectedLoss, inverse));
    }
    const levels = returnPeriods?.map((period) => {
      const level = easy((effort) => POINT_QUERIES.returnPeriod.estimate(law, period, effort));
      const { value, error, method } = accepted(level, () => `the return period ${period} of ${what}`, this.options);
      return { period, value, error, method };
    });
    const figures = this.withErrors<LossFigures>({ expectedLoss, ...this.spread(paid, most), price }, what);
    return { ...figures, ...(levels && { returnPeriods: levels }) };
  }
}

/** @param terms Validated. */
function programmePrice(model: Resolved, terms: ProgrammeTerms, options: QueryOptions, path: string): ProgrammePrice {
  checkFinite(model);
  const [pricer, treaties] = [new Pricer(terms, options, path), treatiesOf(terms.covers, pathTo(path, "covers"))];
  const sideOf = (side: Side): Resolved => placed({ inner: model, treaties, side, nominal: true, path });
  const written = [...treaties].sort((first, second) => first.index - second.index);
  const priced = written.map((treaty) => pricer.cover(sideOf(treaty.index), treaty));
  const [[gross], ceded] = [pricer.legs(model), combine(priced.map(([, expectedLoss]) => [1, expectedLoss]))];
  const retained = sideOf("retained");
  // The three means then add up, however each was found. A net that is small next to the gross needs its own digits.
  const rest =
    ceded.value < Infinity
      ? combine([
          [1, gross],
          [-1, ceded],
        ])
      : undefined;
  const isSure =
    rest && (rest.method === "simulation" || rest.value === Infinity || meets(rest, options.tolerance ?? 1e-6));
  const net = rest && isSure ? { ...rest, value: Math.max(rest.value, 0) } : pricer.legs(retained)[0];
  const covers = priced.map(([cover]) => cover);
  return {
    price: sum(covers.map(({ price }) => price)),
    error: sum(covers.map(({ error }) => error)),
    method: covers.map(({ method }) => method).reduce(roughest),
    covers,
    gross: pricer.side("the gross loss", model, gross),
    ceded: pricer.side("the ceded loss", sideOf("ceded"), ceded, sum(treaties.map(mostOf))),
    net: pricer.side("the net loss", retained, net),
  };
}

/**
 * Prices each cover of a programme, and gives the gross, the ceded and the net loss. With `method: "simulation"`, only
 * the figures that have no exact route are simulated, and each part of the result lists them.
 * @example priceProgramme(claims, { covers: [{ retention: 4, limit: 4, reinstatements: [1] }] }).net.expectedLoss
 * @throws {ModelError} If a term is wrong, or a figure needs a simulation that was not asked for.
 * @throws {AccuracyError} If an error is past the tolerance.
 */
export function priceProgramme(model: Model, terms: ProgrammeTerms, options?: QueryOptions): ProgrammePrice {
  return programmePrice(
    resolve(checkModel(model)),
    validate(termsSchema, terms, "terms"),
    checkOptions(options),
    "terms",
  );
}

export const programmeContract: ContractDefinition<ProgrammeTerms, ProgrammePrice> = {
  fields: PROGRAMME_FIELDS,
  price: (model, terms, options, path) => programmePrice(resolve(model), terms, options, path),
};

export const programmeReport: ContractReport<ProgrammeTerms, ProgrammePrice> = {
  name: ({ covers, load }, wording) =>
    `Programme of ${wording.counted(covers.length, "cover")}${underLoad(load, wording)}`,
  figures: programmeFigures,
};
