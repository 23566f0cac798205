// Lists of items. An item is a row of data, known by its index into each column's values.
// The loops are written out, since a callback for each of ten million items costs more than the work.

export function firstItems(count: number): Int32Array {
  const items = new Int32Array(count);
  for (let i = 0; i < count; i++) items[i] = i;
  return items;
}

/** As `filter`, which on a typed array first builds a list several times its size. */
export function filterItems(items: Int32Array, passes: (item: number, position: number) => unknown): Int32Array {
  const kept = new Int32Array(items.length);
  let count = 0;
  for (let i = 0; i < items.length; i++) if (passes(items[i], i)) kept[count++] = items[i];
  return kept.subarray(0, count);
}

export function valuesAt(values: Float64Array, items: Int32Array): Float64Array {
  const picked = new Float64Array(items.length);
  for (let i = 0; i < items.length; i++) picked[i] = values[items[i]];
  return picked;
}

/** Items in runs of equal keys. */
export interface Groups {
  readonly items: Int32Array;
  /** As `runStarts` gives them. */
  readonly starts: Uint32Array;
}

/** By rising key, and otherwise in the order that the items had. The keys are whole numbers. */
function groupedBy(items: Int32Array, keys: Float64Array): Groups {
  const starts = new Uint32Array(items.length + 1);
  let count = 0;
  let lowest = Infinity;
  let highest = -Infinity;
  let isSorted = true;
  for (let i = 0; i < items.length; i++) {
    const key = keys[items[i]];
    if (key < lowest) lowest = key;
    if (key < highest) isSorted = false;
    if (key <= highest) continue;
    highest = key;
    starts[count++] = i;
  }
  starts[count] = items.length;
  if (isSorted) return { items, starts: starts.slice(0, count + 1) };
  if (highest - lowest <= 4 * items.length + 1e6) return countedOut(items, keys, lowest, highest);
  const sorted = items.toSorted((a, b) => keys[a] - keys[b]);
  return { items: sorted, starts: runStarts(sorted, [keys]) };
}

function countedOut(items: Int32Array, keys: Float64Array, lowest: number, highest: number): Groups {
  const places = new Uint32Array(highest - lowest + 2);
  for (let i = 0; i < items.length; i++) places[(keys[items[i]] - lowest + 1) | 0]++;
  const starts = new Uint32Array(places.length);
  let count = 1;
  for (let i = 1; i < places.length; i++) {
    places[i] += places[i - 1];
    if (places[i] > places[i - 1]) starts[count++] = places[i];
  }
  const sorted = new Int32Array(items.length);
  for (let i = 0; i < items.length; i++) sorted[places[(keys[items[i]] - lowest) | 0]++] = items[i];
  return { items: sorted, starts: starts.slice(0, count) };
}

/** Sorts the items by the first key, and then by the next. */
export function grouped(items: Int32Array, keys: readonly Float64Array[]): Groups {
  if (keys.length === 1) return groupedBy(items, keys[0]);
  const sorted = keys.reduceRight((list, key) => groupedBy(list, key).items, items);
  return { items: sorted, starts: runStarts(sorted, keys) };
}

function agree(keys: readonly Float64Array[], a: number, b: number): boolean {
  for (let k = 0; k < keys.length; k++) if (keys[k][a] !== keys[k][b]) return false;
  return true;
}

/** The position at which each run of equal keys starts, and then the number of items. */
export function runStarts(items: Int32Array, keys: readonly Float64Array[]): Uint32Array {
  const starts = new Uint32Array(items.length + 1);
  let count = 0;
  for (let i = 0; i < items.length; i++) if (i === 0 || !agree(keys, items[i - 1], items[i])) starts[count++] = i;
  starts[count] = items.length;
  return starts.slice(0, count + 1);
}

/** Items that repeat an earlier one, each beside the first of its kind. */
export interface Repeats {
  readonly items: Int32Array;
  readonly firsts: Int32Array;
}

/** Whether the keys rise all the way down the file, as they do where each occurrence has an id of its own. */
export function rises(keys: Float64Array, count: number): boolean {
  for (let item = 1; item < count; item++) if (!(keys[item] > keys[item - 1])) return false;
  return true;
}

interface HashTable {
  readonly keys: readonly Float64Array[];
  /** The bits of the keys. */
  readonly words: readonly Int32Array[];
  readonly hashes: Int32Array;
  readonly slots: Int32Array;
  readonly shift: number;
}

function findRepeats(
  items: Int32Array,
  start: number,
  end: number,
  table: HashTable,
  found: Repeats & { count: number },
): void {
  const { keys, words, hashes, slots, shift } = table;
  const mask = -1 >>> shift;
  // In a loop of their own, the reads of keys that lie far apart overlap.
  hashes.fill(0, 0, end - start);
  for (const bits of words) {
    for (let i = start; i < end; i++) {
      const hash = Math.imul(
        Math.imul(hashes[i - start] ^ bits[2 * items[i]], 0x85ebca77) ^ bits[2 * items[i] + 1],
        0x9e3779b1,
      );
      hashes[i - start] = Math.imul(hash ^ (hash >>> 15), 0x85ebca77);
    }
  }
  for (let i = start; i < end; i++) {
    const item = items[i];
    if (Number.isNaN(keys[0][item])) continue;
    let slot = hashes[i - start] >>> shift;
    for (; slots[slot] > start; slot = (slot + 1) & mask) {
      const other = slots[slot] - 1;
      if (hashes[other - start] === hashes[i - start] && agree(keys, items[other], item)) break;
    }
    if (slots[slot] <= start) slots[slot] = i + 1;
    else {
      found.items[found.count] = item;
      found.firsts[found.count++] = items[slots[slot] - 1];
    }
  }
}

/**
 * Finds the items that agree in every key with an earlier one of their run. A first key of NaN agrees with nothing.
 * @param starts As `runStarts` gives them. By default the items are one run.
 */
export function repeatsAmong(
  items: Int32Array,
  keys: readonly Float64Array[],
  starts: Uint32Array = Uint32Array.of(0, items.length),
): Repeats {
  const found = { items: new Int32Array(items.length), firsts: new Int32Array(items.length), count: 0 };
  const words = keys.map((key) => new Int32Array(key.buffer, key.byteOffset, 2 * key.length));
  // A hash table of positions from 1, at most half full. Those of earlier runs count as empty.
  let slots = new Int32Array(0);
  const hashes = new Int32Array(items.length);
  for (let run = 0; run + 1 < starts.length; run++) {
    const length = starts[run + 1] - starts[run];
    if (length < 2) continue;
    const shift = Math.clz32(2 * length - 1);
    if (slots.length <= -1 >>> shift) slots = new Int32Array((-1 >>> shift) + 1);
    findRepeats(items, starts[run], starts[run + 1], { keys, words, hashes, slots, shift }, found);
  }
  return { items: found.items.subarray(0, found.count), firsts: found.firsts.subarray(0, found.count) };
}

/** Flags, by item, for the items of some lists. */
export function flagsOf(count: number, ...lists: readonly Int32Array[]): Uint8Array {
  const flags = new Uint8Array(count);
  for (const list of lists) for (let i = 0; i < list.length; i++) flags[list[i]] = 1;
  return flags;
}
