// Keeps the latest results, and draws each part as it arrives.
import type { Band, Mark } from "../../charts/index.js";
import type { Query } from "../../index.js";
import { bandsOf } from "../../report/bands.js";
import type { OpenJob } from "../job/queries.js";
import type { Answers } from "../pricing/answers.js";
import type { Curves } from "../pricing/curves.js";
import type { PriceUpdate } from "../pricing/price.js";
import { clearChart } from "./chart.js";
import { byId } from "./dom.js";
import { clearFigures, showTables, showTiles } from "./figures-panel.js";
import { showDensity, showExceedance, showPath } from "./model-charts.js";
import { showPanels } from "./panels.js";

/** Terms that are half typed cover nothing. */
function bandsOfTyped(query: Query): Band[] {
  try {
    return bandsOf(query).filter(({ from, to }) => typeof to === "number" && from >= 0 && to >= from);
  } catch {
    return [];
  }
}

export class Results {
  table?: Answers;
  curves?: Curves;
  private marks: Mark[] = [];
  private readonly logScale = byId<HTMLInputElement>("log-scale");

  constructor() {
    this.logScale.onchange = () => this.showDensity();
  }

  /** Nothing of one model is left on show under the title of another. */
  clear(): void {
    this.table = this.curves = undefined;
    this.marks = [];
    clearFigures();
    showPanels({ answers: [], isLoaded: false });
    for (const id of ["exceedance", "density", "path"]) clearChart(id);
  }

  show({ headlines, table, curves, path }: PriceUpdate, job: OpenJob): void {
    if (headlines) {
      showTiles(headlines);
      this.marks = headlines.answers
        .flatMap(({ net }) => net.slice(-1))
        .map(({ name, value }) => ({ name: name === "Premium" ? "Mean" : name, value }));
    }
    if (table) {
      this.table = table;
      showTables(table);
      showPanels(table);
    }
    if (curves && "message" in curves) {
      this.curves = undefined;
      for (const id of ["exceedance", "density"]) clearChart(id, curves.message);
    } else if (curves) {
      this.curves = curves;
      showExceedance(curves.exceedance, job.queries.flatMap(bandsOfTyped));
    }
    // The marks come from the other worker.
    if (headlines || curves) this.showDensity();
    if (path && "message" in path) clearChart("path", path.message);
    else if (path) showPath(path);
  }

  private showDensity(): void {
    if (this.curves) showDensity(this.curves.density, this.marks, this.logScale.checked);
  }
}
