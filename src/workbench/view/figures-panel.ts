// The tiles, and the table of every figure.
import { isPriceable } from "../../contracts/contract.js";
import type { Answer, Answers } from "../pricing/answers.js";
import type { Figure } from "../pricing/figures.js";
import { cellOf, isSimulated, SIMULATED_NOTE } from "./cells.js";
import { earned, percent } from "./digits.js";
import { byId, element, refill, row, tableHead } from "./dom.js";
import { hasPanel } from "./panels.js";

const NOTE_DIGITS = 5;

function showTile(id: string, name: string, figure: Figure | undefined, note: string): void {
  refill(byId(id), element("dt", {}, name), element("dd", {}, cellOf(figure)), element("dd", {}, note));
}

export function showTiles({ answers, isLoaded }: Answers): void {
  const find = (type: string): Answer | undefined => answers.find(({ query }) => query.type === type);
  const [net, gross] = [find("premium")?.net[0], find("premium")?.gross[0]];
  const loading = net && gross ? gross.value / net.value - 1 : NaN;
  const loadingNote = Number.isFinite(loading) ? `a loading of ${percent(Number(loading.toFixed(6)), 4)}` : "";
  showTile("net", "Net premium", net, "the expected loss");
  showTile("gross", "Gross premium", gross, isLoaded ? loadingNote : "no loading");
  for (const [type, name] of Object.entries({ quantile: "VaR", tvar: "TVaR" })) {
    // Of several levels, the last.
    const [real, loaded] = [find(type)?.net.at(-1), find(type)?.gross.at(-1)];
    const note = isLoaded && loaded ? `loaded: ${earned(loaded.value, loaded.error, NOTE_DIGITS)}` : "";
    showTile(type, real?.name ?? name, real, note);
  }
}

export function clearFigures(): void {
  showTiles({ answers: [], isLoaded: true });
  byId("figures").replaceChildren();
  byId("simulated").replaceChildren();
  byId("contract-figures").replaceChildren();
}

function tableOf(answers: readonly Answer[], isLoaded: boolean): HTMLElement[] {
  const span = isLoaded ? "3" : "2";
  const bodies: HTMLElement[] = [];
  let current: string | undefined;
  const add = (group: string, line: HTMLElement): void => {
    if (group !== current) {
      const heading = group !== "" && element("tr", {}, element("th", { scope: "rowgroup", colspan: span }, group));
      bodies.push(element("tbody", {}, heading));
    }
    current = group;
    bodies[bodies.length - 1].append(line);
  };
  for (const { net, gross, fault } of answers) {
    (gross.length > 0 ? gross : net).forEach(({ group, name }, i) => {
      add(group, row(name, ...(isLoaded ? [cellOf(net[i]), cellOf(gross[i])] : [cellOf(gross[i])])));
    });
    if (fault) add("", element("tr", {}, element("td", { colspan: span, class: "fault" }, fault.message)));
  }
  return [tableHead("Figure", ...(isLoaded ? ["Real-world", "Loaded"] : ["Value"])), ...bodies];
}

export function showTables({ answers, isLoaded }: Answers): void {
  const isContract = ({ query }: Answer): boolean => Boolean(query.of) || isPriceable(query);
  const listed = answers.filter((answer) => !hasPanel(answer));
  const contracts = listed.filter(isContract);
  byId("simulated").textContent = listed.some(({ net, gross }) => [...net, ...gross].some(isSimulated))
    ? SIMULATED_NOTE
    : "";
  refill(
    byId("figures"),
    ...tableOf(
      listed.filter((answer) => !isContract(answer)),
      isLoaded,
    ),
  );
  refill(byId("contract-figures"), ...tableOf(contracts, isLoaded));
  byId("contract-panel").hidden = contracts.length === 0;
}
