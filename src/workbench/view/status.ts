// The bar of progress, and the line for messages that belong to no field.
import type { Progress } from "../work/messages.js";
import { byId } from "./dom.js";

/** Work that ends sooner shows no bar, which would only flicker. */
const DELAY_MS = 200;

let latest: Progress | undefined;
let timer: ReturnType<typeof setTimeout> | undefined;

function draw(): void {
  byId("progress").hidden = !latest;
  byId("results").classList.toggle("waiting", latest !== undefined);
  if (!latest) return;
  byId("doing").textContent = `${latest.doing}…`;
  byId<HTMLProgressElement>("share").value = latest.share;
}

/** With no argument, the work has ended. */
export function showProgress(progress?: Progress): void {
  latest = progress;
  if (!byId("progress").hidden) draw();
  if (progress) timer ??= setTimeout(draw, DELAY_MS);
  else timer = void clearTimeout(timer);
}

export function say(message: string, tone: "news" | "fault" = "news"): void {
  const line = byId("message");
  if (line.textContent === message) return;
  line.textContent = message;
  line.dataset.tone = tone;
}
