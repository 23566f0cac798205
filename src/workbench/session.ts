// The job that is open: its form, its pricing and its results.
import type { Query } from "../index.js";
import { thresholdWarnings } from "../report/threshold.js";
import type { Editor } from "./form/editor.js";
import { showFaults } from "./form/faults.js";
import { modelForm } from "./form/model-form.js";
import { analysesForm, contractsForm, measuresForm } from "./form/query-form.js";
import { newAnalyses, newContracts, type Scale } from "./job/offers.js";
import { withValue, type Path } from "./job/paths.js";
import { MOST_QUERIES, type OpenJob } from "./job/queries.js";
import type { PriceUpdate } from "./pricing/price.js";
import { Pricer } from "./pricing/pricer.js";
import { button, byId } from "./view/dom.js";
import { Results } from "./view/results.js";
import { say, showProgress } from "./view/status.js";
import type { Fault } from "./work/messages.js";

const LONGEST_TITLE = 200;
/** Under this seed the presets meet some catastrophes, which the first does not give them. */
const FIRST_SEED = 2;

export class Session implements Editor {
  readonly results = new Results();
  /** Called on every edit. */
  onEdit?: () => void;
  private seed = FIRST_SEED;
  private modelFault?: Fault;
  private scale: Scale = { total: 1, mean: 1, hasParts: false, hasSurplus: false };
  private readonly pricer = new Pricer({
    update: (update) => this.receive(update),
    fault: (fault) => (this.modelFault = fault),
    idle: () => this.settle(),
  });

  constructor(private current: OpenJob) {}

  job(): OpenJob {
    return this.current;
  }

  open(job: OpenJob, about: string): void {
    this.pricer.drop();
    this.results.clear();
    this.current = job;
    const title = job.title?.slice(0, LONGEST_TITLE) || "Untitled model";
    byId("title").textContent = title;
    byId("about").textContent = about;
    byId("stale").textContent = byId("cautions").textContent = "";
    document.title = `${title} · shotnoise workbench`;
    this.buildForm();
    this.price();
  }

  set(path: Path, value: unknown): void {
    this.current = withValue(this.current, path, value);
    this.price();
    this.onEdit?.();
  }

  reshape(path: Path, value: unknown): void {
    const focused = document.activeElement?.id;
    this.pricer.drop();
    this.set(path, value);
    this.buildForm();
    // The control in use has been replaced, and the keyboard must not lose its place.
    if (document.activeElement === document.body)
      (document.getElementById(focused ?? "") ?? byId("contracts-title")).focus();
  }

  isBusy(): boolean {
    return byId("results").ariaBusy === "true";
  }

  drawAnotherPath(): void {
    this.seed++;
    this.price();
  }

  private buildForm(): void {
    byId("model-form").replaceChildren(...modelForm(this));
    byId("contracts-form").replaceChildren(...contractsForm(this));
    byId("measures-form").replaceChildren(...measuresForm(this));
    byId("analyses-form").replaceChildren(...analysesForm(this));
  }

  private price(): void {
    this.modelFault = undefined;
    byId("results").ariaBusy = "true";
    this.pricer.submit(this.current, this.seed);
  }

  private receive(update: PriceUpdate): void {
    if (update.progress) showProgress(update.progress);
    if (update.curves && "scale" in update.curves) {
      this.scale = update.curves.scale;
      this.offer(byId("offers"), newContracts);
      this.offer(byId("analysis-offers"), newAnalyses);
    }
    this.results.show(update, this.current);
  }

  private offer(offers: HTMLElement, queriesFor: (scale: Scale) => Record<string, Query>): void {
    const names = Object.keys(queriesFor(this.scale));
    if (offers.dataset.names === names.join()) return;
    offers.dataset.names = names.join();
    const add = (name: string): void => {
      const { length } = this.current.queries;
      if (length < MOST_QUERIES) this.reshape(["queries", length], queriesFor(this.scale)[name]);
      else say(`The page takes at most ${MOST_QUERIES} queries.`, "fault");
    };
    offers.replaceChildren(
      ...names.map((name) => button(`+ ${name}`, () => add(name), { "aria-label": `Add: ${name}` })),
    );
  }

  private settle(): void {
    const { modelFault, results } = this;
    const faults = modelFault ? [modelFault] : (results.table?.answers ?? []).flatMap(({ fault }) => fault ?? []);
    showFaults(byId("form"), faults);
    showProgress();
    byId("stale").textContent = modelFault ? `The results are out of date, because ${modelFault.message}` : "";
    byId("cautions").textContent = faults.length > 0 ? "" : thresholdWarnings(this.current).join(" ");
    byId("results").classList.toggle("stale", modelFault !== undefined);
    byId("results").ariaBusy = "false";
    byId<HTMLButtonElement>("save-results").disabled = modelFault !== undefined;
  }
}
