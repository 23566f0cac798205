// The file that is open: its options, what was read from it, and its fit.
import type { AggregateClaims, Query } from "../../index.js";
import { showFaults } from "../form/faults.js";
import { field } from "../form/field.js";
import { ALLOCATION } from "../job/offers.js";
import { valueAt, withValue, type Fields } from "../job/paths.js";
import type { OpenJob } from "../job/queries.js";
import type { Session } from "../session.js";
import { byId, element } from "../view/dom.js";
import { showFit, showLadder } from "../view/fit-panel.js";
import { showProgress } from "../view/status.js";
import type { Fault } from "../work/messages.js";
import { Runner } from "../work/runner.js";
import type { Fit } from "./fit.js";
import { FILE_OPTIONS, type Taker } from "./options.js";
import type { Reading, ReadRequest, ReadUpdate } from "./read.js";

/** The job with the claims of a file that was read again. Its time, its loading and its contracts are kept. */
function withClaimsOf(read: OpenJob, job: OpenJob): OpenJob {
  const path = ["model", "model"];
  const [fresh, edited] = [read, job].map((from) => valueAt(from, path) as Partial<AggregateClaims> | undefined);
  const isNew = (query: Query): boolean =>
    query.type === ALLOCATION.type && !job.queries.some(({ type }) => type === query.type);
  const kept = withValue(
    { ...job, queries: [...job.queries, ...read.queries.filter(isNew)] },
    ["threshold"],
    read.threshold,
  );
  if (read.model.type !== "esscher" || job.model.type !== "esscher") return { ...kept, model: read.model };
  return withValue(
    kept,
    path,
    fresh?.severity && edited?.severity ? { ...edited, arrivals: fresh.arrivals, severity: fresh.severity } : fresh,
  );
}

export class FilePanel {
  private file?: File;
  private fit?: Fit;
  private options: Fields = {};
  private kind: ReadUpdate["kind"];
  /** Whether the session's job came from this file. */
  private isShown = false;
  private readonly runner = new Runner<ReadRequest, ReadUpdate>(
    () => new Worker(new URL("./files-worker.js", import.meta.url), { type: "module" }),
    { update: (update) => this.receive(update), fault: (fault) => this.refuse(fault), idle: () => this.settle() },
  );

  /** @param onOpen Called when a file's job takes the place of another. */
  constructor(
    private readonly session: Session,
    private readonly onOpen: () => void,
  ) {}

  open(file: File): void {
    this.close();
    this.file = file;
    byId("file-panel").hidden = false;
    byId("file-name").textContent = file.name;
    this.buildOptions();
    this.read();
  }

  close(): void {
    this.runner.drop();
    [this.file, this.options, this.kind, this.isShown] = [undefined, {}, undefined, false];
    byId("file-panel").hidden = true;
    this.settle();
    byId("file-fault").textContent = "";
    byId("file-notes").replaceChildren();
    showFit(undefined);
  }

  private read(): void {
    if (!this.file) return;
    byId("file-panel").ariaBusy = "true";
    this.runner.drop();
    this.runner.submit({ file: this.file, options: this.options });
  }

  private buildOptions(): void {
    const fieldsFor = (...takers: (Taker | undefined)[]): HTMLElement[] =>
      Object.entries(FILE_OPTIONS)
        .filter(([, option]) => option.takers.some((taker) => takers.includes(taker)))
        .map(([name, option]) =>
          field(["options", name], option, this.options[name], (value) => {
            this.options = withValue(this.options, [name], value);
            this.read();
          }),
        );
    const [focused, kind] = [document.activeElement?.id, this.kind];
    byId("reading").hidden = kind === "job";
    byId("fit-options").replaceChildren(...(kind === "losses" ? fieldsFor("fit") : []));
    byId("reading-options").replaceChildren(...(kind === "job" ? [] : fieldsFor("page", "any", kind)));
    if (focused) document.getElementById(focused)?.focus();
  }

  private receive({ progress, kind, reading, bootstrap, fault }: ReadUpdate): void {
    if (progress) showProgress(progress);
    if (kind && kind !== this.kind) {
      this.kind = kind;
      this.buildOptions();
    }
    if (reading) this.accept(reading);
    if (bootstrap && this.fit) showLadder(this.fit, bootstrap);
    if (fault) this.refuse(fault);
  }

  private accept({ job, about, notes, fit }: Reading): void {
    showFaults(byId("file-panel"), []);
    byId("file-fault").textContent = "";
    byId("file-notes").replaceChildren(...notes.map((note) => element("li", {}, note)));
    showFit((this.fit = fit));
    this.session.open(this.isShown ? withClaimsOf(job, this.session.job()) : job, about);
    if (!this.isShown) this.onOpen();
    this.isShown = true;
  }

  private refuse(fault: Fault): void {
    const [unplaced] = showFaults(byId("file-panel"), [fault]);
    const outcome = `The file was not read, and the results are still those of “${this.session.job().title ?? ""}”.`;
    byId("file-fault").textContent = unplaced ? `${unplaced.message.replace(/\.$/, "")}. ${outcome}` : outcome;
    showProgress();
  }

  private settle(): void {
    byId("file-panel").ariaBusy = "false";
    if (!this.session.isBusy()) showProgress();
  }
}
