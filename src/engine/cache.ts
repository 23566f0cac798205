// The engine's one cache. A result is kept on the object that it was made from, and goes when that object does. Large
// results also share one allowance of bytes. Whatever is dropped is made again with the same bits.

/** Room for the two finest lattices of several windows. */
export const MOST_CACHED_BYTES = 128e6;
/** Below this, the account costs more than it saves. */
const LARGE_BYTES = 16e3;
/** An object that is asked about this many keys starts afresh. */
const MOST_KEYS = 4096;

interface Entry {
  value: unknown;
  bytes: number;
}
type Entries = Map<unknown, Entry>;

/** A subclass adds its private fields to whatever this returns. */
class Identity {
  constructor(target: object) {
    return target;
  }
}

// V8's quick collections hold a WeakMap's values strongly, so a value that refers to its key would outlive them all.
// That cost a quarter of a quantile. The entries are therefore a private field of their owner, which no program can see.
class Owner extends Identity {
  static readonly #refused = new WeakMap<object, Entries>();
  readonly #entries: Entries = new Map();

  static entriesOf(owner: object): Entries {
    if (#entries in owner) return owner.#entries;
    try {
      return new Owner(owner).#entries;
    } catch {
      // An engine may refuse to add a private field to a frozen object.
      if (!Owner.#refused.has(owner)) Owner.#refused.set(owner, new Map());
      return Owner.#refused.get(owner) as Entries;
    }
  }
}

const DROPPED = Symbol();
/** The least recently used come first. */
const large = new Set<Entry>();
let largeBytes = 0;

export const cachedBytes = (): number => largeBytes;

function account(entry: Entry): void {
  largeBytes += entry.bytes;
  for (const oldest of large) {
    if (largeBytes <= MOST_CACHED_BYTES) break;
    large.delete(oldest);
    largeBytes -= oldest.bytes;
    oldest.value = DROPPED;
  }
  large.add(entry);
}

/** @param numbersIn How many numbers a result holds, if that may be many. Such a result must not refer to its owner. */
export function remembered<T>(owner: object, key: unknown, make: () => T, numbersIn?: (value: T) => number): T {
  const entries = Owner.entriesOf(owner);
  const known = entries.get(key);
  if (known && known.value !== DROPPED) {
    if (known.bytes >= LARGE_BYTES && large.delete(known)) large.add(known);
    return known.value as T;
  }
  const value = make();
  const entry = { value, bytes: 8 * (numbersIn?.(value) ?? 0) };
  if (entry.bytes >= LARGE_BYTES) account(entry);
  if (entries.size >= MOST_KEYS) entries.clear();
  entries.set(key, entry);
  return value;
}
