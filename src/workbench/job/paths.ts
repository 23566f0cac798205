// Places in a job. While it is being edited, a job is any JSON: the library says what is wrong with it.

export type Path = readonly (string | number)[];
export type Fields = Readonly<Record<string, unknown>>;

export const isFields = (value: unknown): value is Fields =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** A path as a `ModelError` spells it, such as `queries[3].layers[0].limit`. */
export const pathText = (path: Path): string =>
  path.map((key, i) => (typeof key === "number" ? `[${key}]` : i === 0 ? key : `.${key}`)).join("");

export const valueAt = (root: unknown, path: Path): unknown =>
  path.reduce((value, key) => (value as Fields | undefined)?.[key], root);

/** A copy of `root` with `value` at `path`. `undefined` removes the field, or the item from its list. */
export function withValue<T>(root: T, [key, ...rest]: Path, value: unknown): T {
  const child = rest.length > 0 ? withValue((root as Fields)[key], rest, value) : value;
  if (Array.isArray(root)) return root.toSpliced(Number(key), 1, ...(child === undefined ? [] : [child])) as T;
  const copy: Record<string, unknown> = { ...root, [key]: child };
  if (child === undefined) delete copy[key];
  return copy as T;
}

/** A table of our own, read with a user's text as the key. */
export const lookUp = <T>(table: Readonly<Record<string, T>>, key: unknown): T | undefined =>
  typeof key === "string" && Object.hasOwn(table, key) ? table[key] : undefined;
