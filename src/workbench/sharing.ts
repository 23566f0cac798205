// The link in the address bar, and the downloads.
import { fragmentOf } from "./job/link.js";
import type { Session } from "./session.js";
import { byId } from "./view/dom.js";
import { download, jobJson, resultsCsv } from "./view/downloads.js";
import { say } from "./view/status.js";
import { faultOf } from "./work/messages.js";

const PAUSE_MS = 400;

export class Sharing {
  private follows = true;
  private timer?: ReturnType<typeof setTimeout>;

  constructor(private readonly session: Session) {
    const title = (): string => session.job().title ?? "";
    session.onEdit = () => this.edited();
    byId("copy-link").onclick = () => this.copyLink().catch((error) => say(faultOf(error).message, "fault"));
    byId("save-job").onclick = () => download(title(), "json", jobJson(session.job()));
    byId("save-results").onclick = () => {
      const { table, curves } = session.results;
      if (session.isBusy()) say("The results are still being worked out. Save them when they are done.");
      else if (table) download(title(), "csv", resultsCsv(title(), table, curves));
    };
  }

  /**
   * Call it when another job is opened. A browser may upload its history, so the address does not follow a model from
   * a user's file.
   */
  opened(source: "preset" | "link" | "file"): void {
    clearTimeout(this.timer);
    this.follows = source !== "file";
    if (source === "file") setFragment("");
    if (source === "preset") void this.follow();
  }

  private edited(): void {
    say("");
    clearTimeout(this.timer);
    if (this.follows) this.timer = setTimeout(() => this.follow(), PAUSE_MS);
    else if (location.hash) setFragment("");
  }

  private async follow(): Promise<void> {
    const job = this.session.job();
    const fragment = await fragmentOf(job).catch(() => "");
    if (job === this.session.job()) setFragment(fragment);
  }

  private async copyLink(): Promise<void> {
    const fragment = await fragmentOf(this.session.job());
    try {
      await navigator.clipboard.writeText(location.origin + location.pathname + fragment);
      say("The link is copied. It holds the whole model.");
    } catch {
      setFragment(fragment);
      say("The link is in the address bar: copy it from there. It holds the whole model.");
    }
  }
}

const setFragment = (fragment: string): void =>
  history.replaceState(null, "", location.pathname + location.search + fragment);
