// The tiles, and the table of every figure.
import type { Answer, Answers } from "../pricing/answers.js";
import type { Figure } from "../pricing/figures.js";
import { earned, errorText, percent } from "./digits.js";
import { byId, element, refill, row, tableHead, type Child } from "./dom.js";

const DERIVED_DIGITS = 5;

function textOf({ value, error, isShare, isDerived }: Figure): string {
  const digits = isDerived ? DERIVED_DIGITS : undefined;
  return isShare ? `${earned(100 * value, 100 * error, digits)}%` : earned(value, error, digits);
}

function cellOf(figure: Figure | undefined): Child {
  if (!figure) return "–";
  const title = figure.isDerived ? undefined : `Estimated error: ${errorText(figure.error)}`;
  return element("span", { title }, textOf(figure));
}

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
    const note = isLoaded && loaded ? `loaded: ${earned(loaded.value, loaded.error, DERIVED_DIGITS)}` : "";
    showTile(type, real?.name ?? name, real, note);
  }
}

export function clearFigures(): void {
  showTiles({ answers: [], isLoaded: true });
  byId("figures").replaceChildren();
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
  const isContract = ({ query }: Answer): boolean => Boolean(query.of) || String(query.type).startsWith("price");
  const contracts = answers.filter(isContract);
  refill(
    byId("figures"),
    ...tableOf(
      answers.filter((answer) => !isContract(answer)),
      isLoaded,
    ),
  );
  refill(byId("contract-figures"), ...tableOf(contracts, isLoaded));
  byId("contract-panel").hidden = contracts.length === 0;
}
