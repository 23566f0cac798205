// Errors beside their fields.
import { element } from "../view/dom.js";
import type { Fault } from "../work/messages.js";

const COMMAS = " Write a number as 2500.5 or 2.5k, and a list as 1, 2, 3.";

const isWithin = (path: string, outer: string): boolean =>
  path.startsWith(outer) && /^($|[.[])/.test(path.slice(outer.length));

/** The field of a path, or else the innermost group that holds it. */
function placeOf(form: HTMLElement, path: string): HTMLElement | undefined {
  const lengthOf = (place: HTMLElement): number => place.dataset.path?.length ?? 0;
  return [...form.querySelectorAll<HTMLElement>("[data-path]")]
    .filter((place) => isWithin(path, place.dataset.path ?? ""))
    .sort((a, b) => lengthOf(b) - lengthOf(a))[0];
}

/** Replaces the errors shown in a form, and returns those that have no place in it. */
export function showFaults(form: HTMLElement, faults: readonly Fault[]): Fault[] {
  for (const note of form.querySelectorAll(".fault")) note.remove();
  for (const control of form.querySelectorAll("[aria-invalid]")) {
    control.removeAttribute("aria-invalid");
    control.removeAttribute("aria-describedby");
  }
  return faults.filter(({ path, message, advice = message }) => {
    const place = path === undefined ? undefined : placeOf(form, path);
    if (!place) return true;
    if (place.querySelector(":scope > .fault")) return false;
    const control = place.querySelector(":scope > input[type=text], :scope > select");
    const id = `${place.dataset.path}:fault`;
    const hasComma = control instanceof HTMLInputElement && /^[\d\s,.]*\d,\d/.test(control.value);
    place.append(element("p", { id, class: "fault", role: "alert" }, control ? advice : message, hasComma && COMMAS));
    control?.setAttribute("aria-invalid", "true");
    control?.setAttribute("aria-describedby", id);
    place.closest("details")?.setAttribute("open", "");
    return false;
  });
}
