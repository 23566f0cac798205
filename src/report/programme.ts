// A priced programme as two tables: one of its covers, and one of gross, ceded and net by return period.
import { coverTerms, FIGURE_NAMES, SIDE_NAMES } from "../contracts/programme-figures.js";
import type { CoverPrice, ProgrammePrice, ProgrammeTerms, SidePrice } from "../contracts/programme.js";
import { cellText, inColumns, numberCell, type Cell, type Table } from "./columns.js";
import { earned } from "./digits.js";
import { WORDING } from "./names.js";

type Field = keyof typeof FIGURE_NAMES;

const USUAL: readonly Field[] = [
  "expectedLoss",
  "standardDeviation",
  "attachmentProbability",
  "exhaustionProbability",
  "price",
  "rateOnLine",
];
const QUOTED: readonly Field[] = ["reinstatementPremium", "expectedResult"];
const [AMOUNT_DIGITS, SHARE_DIGITS] = [6, 4];
const MARK = "*";

function cellOf(priced: CoverPrice | SidePrice, field: Field): Cell {
  const { [field]: value, errors, simulated } = priced as CoverPrice;
  if (value === undefined || (field === "rateOnLine" && value === 0)) return "";
  const [error = 0, mark] = [errors[field], simulated.includes(field) ? MARK : ""];
  if (!FIGURE_NAMES[field][1]) return { value, text: earned(value, error, AMOUNT_DIGITS) + mark };
  return { value, text: `${earned(100 * value, Math.max(100 * error, 1e-7), SHARE_DIGITS)}%${mark}` };
}

interface ProgrammeTables {
  /** A line for each cover. */
  readonly terms: readonly string[];
  readonly covers: Table;
  readonly periods?: Table;
  /** On what was simulated. */
  readonly note: string;
}

export function programmeTables(result: ProgrammePrice, { covers }: ProgrammeTerms): ProgrammeTables {
  const fields = covers.some(({ premium }) => premium !== undefined) ? [...USUAL, ...QUOTED] : USUAL;
  const sides = (Object.keys(SIDE_NAMES) as (keyof typeof SIDE_NAMES)[]).map(
    (side) => [SIDE_NAMES[side], result[side]] as const,
  );
  const rowOf = (name: string, priced: CoverPrice | SidePrice): Cell[] => [
    name,
    ...fields.map((field) => cellOf(priced, field)),
  ];
  const labels = covers.map(({ name }, i) => name || `Cover ${i + 1}`);
  const ofCovers = [
    ["", ...fields.map((field) => FIGURE_NAMES[field][0])],
    ...result.covers.map((cover, i) => rowOf(labels[i], cover)),
    "",
    ...sides.map(([name, side]) => rowOf(name, side)),
  ];
  const ofPeriods = (result.gross.returnPeriods ?? []).map(({ period }, i) => [
    numberCell(period),
    ...sides.flatMap(([, { returnPeriods = [] }]) => {
      const { value, error, method } = returnPeriods[i];
      return { value, text: earned(value, error, AMOUNT_DIGITS) + (method === "simulation" ? MARK : "") };
    }),
  ]);
  const isSimulated = [...ofCovers, ...ofPeriods].some(
    (row) => typeof row !== "string" && row.slice(1).some((cell) => cellText(cell).endsWith(MARK)),
  );
  const titles = ["Return period", ...sides.map(([name]) => name)];
  return {
    terms: covers.map((cover, i) => `${labels[i]}: ${coverTerms(cover, WORDING)}`),
    covers: { rows: ofCovers, alignments: `<${".".repeat(fields.length)}` },
    periods: ofPeriods.length > 0 ? { rows: [titles, ...ofPeriods], alignments: "...." } : undefined,
    note: isSimulated
      ? `${MARK} Simulated, since no exact route applies. It shows the digits that three standard errors leave sure.`
      : "No figure was simulated.",
  };
}

export function programmeLines(result: ProgrammePrice, written: ProgrammeTerms): string[] {
  const { terms, covers, periods, note } = programmeTables(result, written);
  const levels = periods ? ["", ...inColumns(periods)] : [];
  return [...terms.map((line) => `  ${line}`), "", ...inColumns(covers), ...levels, "", note];
}
