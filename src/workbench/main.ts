// Opens jobs from presets, files and links.
import { startBenchmarkPanel } from "./benchmark/panel.js";
import { FilePanel } from "./files/panel.js";
import { SAMPLES } from "./files/samples.js";
import { servedFile } from "./files/served.js";
import { holdsJob, jobOf } from "./job/link.js";
import { PRESETS } from "./job/presets.js";
import { Session } from "./session.js";
import { Sharing } from "./sharing.js";
import { byId, element } from "./view/dom.js";
import { say } from "./view/status.js";
import { faultOf } from "./work/messages.js";

const [FIRST] = Object.keys(PRESETS);
const presetMenu = byId<HTMLSelectElement>("preset");
const fileInput = byId<HTMLInputElement>("file");
const session = new Session(PRESETS[FIRST].job);
const sharing = new Sharing(session);
const files = new FilePanel(session, () => sharing.opened("file"));

function fillPresetMenu(): void {
  const entries = [
    ...Object.entries(PRESETS).map(([value, { group, job }]) => ({ value, group, title: job.title })),
    ...Object.entries(SAMPLES).map(([value, { title }]) => ({ value, group: "Example files", title })),
  ];
  for (const label of new Set(entries.map(({ group }) => group))) {
    const members = entries.filter(({ group }) => group === label);
    presetMenu.append(
      element("optgroup", { label }, ...members.map(({ value, title }) => element("option", { value }, title))),
    );
  }
}

function openPreset(name: string): void {
  presetMenu.value = name;
  files.close();
  session.open(PRESETS[name].job, PRESETS[name].about);
}

async function choose(name: string): Promise<void> {
  say("");
  if (name in PRESETS) {
    openPreset(name);
    return sharing.opened("preset");
  }
  const { default: text } = await SAMPLES[name].load();
  if (presetMenu.value === name) files.open(new File([text], name));
}

function openFiles(list: ArrayLike<File> | null | undefined): void {
  if (!list?.length) return;
  say(list.length > 1 ? "One file is read at a time: this is the first." : "");
  presetMenu.value = "";
  files.open(list[0]);
}

/** @returns Whether the address held a job. */
async function openLink(): Promise<boolean> {
  const fragment = location.hash;
  if (!holdsJob(fragment)) return false;
  try {
    const job = await jobOf(fragment);
    say("");
    const preset = Object.keys(PRESETS).find((name) => JSON.stringify(PRESETS[name].job) === JSON.stringify(job));
    presetMenu.value = preset ?? "";
    files.close();
    session.open(job, preset ? PRESETS[preset].about : "Restored from a link.");
    sharing.opened("link");
    return true;
  } catch (error) {
    say(`This link cannot be opened. ${faultOf(error).message}`, "fault");
    return false;
  }
}

function acceptDrops(): void {
  const show = (isOver: boolean): unknown => document.body.classList.toggle("dropping", isOver);
  const hasFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes("Files") ?? false;
  addEventListener("dragover", (event) => {
    if (hasFiles(event)) event.preventDefault();
    show(hasFiles(event));
  });
  addEventListener("dragleave", (event) => show(event.relatedTarget !== null && hasFiles(event)));
  addEventListener("drop", (event) => {
    if (hasFiles(event)) event.preventDefault();
    show(false);
    openFiles(event.dataTransfer?.files);
  });
}

fillPresetMenu();
acceptDrops();
startBenchmarkPanel();
presetMenu.onchange = () => choose(presetMenu.value).catch((error) => say(faultOf(error).message, "fault"));
fileInput.onchange = () => {
  openFiles(fileInput.files);
  // So that the same file, saved again, can be opened again.
  fileInput.value = "";
};
byId("open").onclick = () => fileInput.click();
byId("another-path").onclick = () => session.drawAnotherPath();
addEventListener("hashchange", openLink);
if (!(await openLink())) {
  const file = await servedFile().catch((error) => say(faultOf(error).message, "fault"));
  openPreset(FIRST);
  if (file) openFiles([file]);
}
