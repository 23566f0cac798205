// Keeps the latest results, and draws each part as it arrives.
import { bandsOf } from "../job/contracts.js";
import type { OpenJob } from "../job/queries.js";
import type { Answers } from "../pricing/answers.js";
import type { Curves } from "../pricing/curves.js";
import type { PriceUpdate } from "../pricing/price.js";
import { Chart } from "./chart.js";
import { densityChart, type Mark } from "./density-chart.js";
import { byId } from "./dom.js";
import { exceedanceChart } from "./exceedance-chart.js";
import { clearFigures, showTables, showTiles } from "./figures-panel.js";
import { pathChart } from "./path-chart.js";

export class Results {
  table?: Answers;
  curves?: Curves;
  private marks: Mark[] = [];
  private drawnMarks?: Mark[];
  private readonly charts = {
    exceedance: new Chart("exceedance"),
    density: new Chart("density"),
    path: new Chart("path"),
  };
  private readonly drawExceedance = exceedanceChart(this.charts.exceedance);
  private readonly drawDensity = densityChart(this.charts.density);
  private readonly drawPath = pathChart(this.charts.path);
  private readonly logScale = byId<HTMLInputElement>("log-scale");

  constructor() {
    this.logScale.onchange = () => this.showDensity();
  }

  /** Nothing of one model is left on show under the title of another. */
  clear(): void {
    this.table = this.curves = undefined;
    this.marks = [];
    clearFigures();
    for (const chart of Object.values(this.charts)) chart.clear("");
  }

  show({ headlines, table, curves, path }: PriceUpdate, job: OpenJob): void {
    if (headlines) {
      showTiles(headlines);
      this.marks = headlines.answers
        .flatMap(({ net }) => net.slice(-1))
        .map(({ name, value }) => ({ name: name === "Premium" ? "Mean" : name, value }));
    }
    if (table) showTables((this.table = table));
    if (curves && "message" in curves) {
      this.curves = undefined;
      this.charts.exceedance.clear(curves.message);
      this.charts.density.clear(curves.message);
    } else if (curves) {
      this.curves = curves;
      this.drawExceedance(curves.exceedance, job.queries.flatMap(bandsOf));
      this.showDensity();
    }
    if (path && "message" in path) this.charts.path.clear(path.message);
    else if (path) this.drawPath(path);
  }

  /** The marks come from the other worker, and may have arrived after the density. */
  finish(): void {
    if (this.drawnMarks !== this.marks) this.showDensity();
  }

  private showDensity(): void {
    this.drawnMarks = this.marks;
    if (this.curves) this.drawDensity(this.curves.density, this.marks, this.logScale.checked);
  }
}
