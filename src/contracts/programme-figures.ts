// The figures of a programme, in the words of the trade.
import type { Cover } from "../model/types.js";
import type { Figure, Wording } from "./definition.js";
import type { CoverPrice, ProgrammePrice, ProgrammeTerms, SidePrice } from "./programme.js";
import { layerName } from "./reinstatements.js";

/** By field, with whether it is a share. */
export const FIGURE_NAMES = {
  price: ["Price", false],
  expectedLoss: ["Expected loss", false],
  standardDeviation: ["Deviation", false],
  attachmentProbability: ["Attaches", true],
  exhaustionProbability: ["Used up", true],
  rateOnLine: ["Rate on line", true],
  reinstatementPremium: ["Reinstatement premium", false],
  expectedResult: ["Reinsurer's result", false],
} as const;

export const SIDE_NAMES = { gross: "Gross", ceded: "Ceded", net: "Net" } as const;

export function coverTerms(cover: Cover, wording: Wording): string {
  const { plain, percent } = wording;
  const { retention = 0, limit, basis, franchise, aggregateLimit, share = 1, stage = 1 } = cover;
  const layer = layerName({ ...cover, retention }, wording);
  const isWhole = retention === 0 && limit === undefined;
  return [
    isWhole
      ? layer.replace(/^[^,]*/, `${percent(share)} quota share`)
      : share < 1
        ? `${percent(share)} of ${layer}`
        : layer,
    basis === "total" && "on the total",
    franchise && `franchise ${plain(franchise)}`,
    aggregateLimit && `aggregate limit ${plain(aggregateLimit)}`,
    stage !== 1 && `stage ${stage}`,
  ]
    .filter(Boolean)
    .join(", ");
}

function figuresOf(priced: CoverPrice | SidePrice, path: string, part: string): Figure[] {
  const { errors, simulated } = priced as CoverPrice;
  return (Object.keys(FIGURE_NAMES) as (keyof typeof FIGURE_NAMES)[]).flatMap((field) => {
    const [[name, isShare], value, error = 0] = [FIGURE_NAMES[field], (priced as CoverPrice)[field], errors[field]];
    const method = simulated.includes(field)
      ? "simulation"
      : priced.method === "simulation"
        ? "lattice"
        : priced.method;
    return value === undefined ? [] : [{ name, field: `${path}.${field}`, value, error, isShare, part, method }];
  });
}

export function programmeFigures(result: ProgrammePrice, terms: ProgrammeTerms, wording: Wording): Figure[] {
  const sides = (Object.keys(SIDE_NAMES) as (keyof typeof SIDE_NAMES)[]).flatMap((side) => [
    ...figuresOf(result[side], side, SIDE_NAMES[side]),
    ...(result[side].returnPeriods ?? []).map(({ period, ...level }, i) => ({
      ...level,
      name: `Return period ${wording.plain(period)}`,
      field: `${side}.returnPeriods[${i}].value`,
      at: period,
      part: SIDE_NAMES[side],
    })),
  ]);
  return [
    { name: "Price of all covers", field: "price", value: result.price, error: result.error },
    ...terms.covers.flatMap((cover, i) =>
      figuresOf(result.covers[i], `covers[${i}]`, cover.name ?? coverTerms(cover, wording)),
    ),
    ...sides,
  ];
}
