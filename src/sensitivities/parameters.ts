// The continuous parameters of a model, found by walking its data.
import { ModelError, pathTo } from "../model/errors.js";
import { once } from "../model/lazy.js";
import { checkModel, isModel, isSeverity } from "../model/models.js";
import { resolve } from "../model/resolve.js";
import type { Model } from "../model/types.js";

export interface Parameter {
  readonly path: string;
  readonly value: number;
  /**
   * The model with another value. It shares every other part with the original, and so their cached work.
   * @throws {ModelError} If the value is out of range.
   */
  modelAt(value: number): Model;
}

/** A longer list is data, and its numbers are not parameters. */
export const LONGEST_LIST = 32;

type Key = string | number;
type Data = Readonly<Record<Key, unknown>>;

/** Where a parameter stands, and what stands there for each of its values. */
interface Place {
  readonly keys: readonly Key[];
  readonly path: string;
  readonly value: number;
  readonly written: (value: number) => unknown;
  /** For a field of parts that share a driver: the same text for that field in each of them. */
  readonly shared?: string;
}

const isList = (data: unknown): data is ArrayLike<unknown> => Array.isArray(data) || ArrayBuffer.isView(data);
const isLong = (data: unknown): boolean => isList(data) && data.length > LONGEST_LIST;

function* placesIn(data: unknown, keys: readonly Key[], path: string, shared?: string): Generator<Place> {
  if (typeof data === "number") yield { keys, path, value: data, written: (value) => value, shared };
  // A history is what was observed, however short it is.
  if (typeof data !== "object" || data === null || "claimTimes" in data) return;
  if (isModel(data) && ("starts" in data || (isSeverity(data) && Object.values(data).some(isLong)))) {
    const written = (factor: number): Model => ({ type: "scaled", model: data, factor });
    yield { keys, path: pathTo(path, "factor"), value: 1, written, shared };
    return;
  }
  if (isList(data) && typeof data[0] === "number" && isLong(data)) return;
  const entries: [Key, unknown][] = isList(data) ? Array.from(data, (item, i) => [i, item]) : Object.entries(data);
  // The claims of a driver must agree on their horizon, as their arrivals must on its fields.
  const name = (data as Data).driver ?? ((data as Data).arrivals as Data | undefined)?.driver;
  const driver = name === undefined ? shared : JSON.stringify(name);
  for (const [key, item] of entries)
    yield* placesIn(item, [...keys, key], pathTo(path, key), driver && pathTo(driver, key));
}

function replaced(data: unknown, keys: readonly Key[], item: unknown): unknown {
  if (keys.length === 0) return item;
  const [key, ...rest] = keys;
  const inner = replaced((data as Data)[key], rest, item);
  return isList(data) ? Array.from(data, (old, i) => (i === key ? inner : old)) : { ...(data as Data), [key]: inner };
}

/** The innermost model that holds a place, which is all that a change there needs checked. */
function holderOf(model: Model, keys: readonly Key[]): Model {
  let [holder, data]: [Model, unknown] = [model, model];
  for (const key of keys.slice(0, -1)) {
    data = (data as Data)[key];
    if (isModel(data as object)) holder = data as Model;
  }
  return holder;
}

/** Undefined where the model is refused. */
export function ifValid<T>(make: () => T): T | undefined {
  try {
    return make();
  } catch (error) {
    if (error instanceof ModelError) return undefined;
    throw error;
  }
}

/** @param model Validated. Whole numbers are listed too: no nearby value of one is valid. */
export function parametersOf(model: Model): Parameter[] {
  const places = [...placesIn(model, [], "")];
  const moved = (together: readonly Place[], value: number): Model => {
    const result = together.reduce((data, { keys, written }) => replaced(data, keys, written(value)) as Model, model);
    checkModel(holderOf(result, together[0].keys));
    return result;
  };
  return places.map((place) => {
    const { path, value, shared } = place;
    // The parts of one driver must agree on some fields, which can therefore move only together.
    const isTied = once(() => shared && !ifValid(() => resolve(moved([place], value * (1 - 1e-9) || 1e-9))));
    const modelAt = (to: number): Model =>
      moved(isTied() ? places.filter((other) => other.shared === shared) : [place], to);
    return { path, value, modelAt };
  });
}

/** Whether some parts of the model may move together. */
export const hasDrivers = (model: Model): boolean => [...placesIn(model, [], "")].some(({ shared }) => shared);
