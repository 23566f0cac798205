// What is remembered about an object for as long as it lives. A WeakMap would do, but V8's quick collections hold a
// WeakMap's values strongly, so a value that refers to its key would outlive them all. That cost a quarter of a quantile.

export interface Memo<Key extends object, Value> {
  get(key: Key): Value | undefined;
  set(key: Key, value: Value): void;
}

/** A subclass adds its private fields to whatever this returns. */
class Identity {
  constructor(target: object) {
    return target;
  }
}

/** Keeps each value in a private field of its key, which no program can see. */
export function memo<Key extends object, Value>(): Memo<Key, Value> {
  const refused = new WeakMap<Key, Value>();
  return class Slot extends Identity {
    #value?: Value;

    static get(key: Key): Value | undefined {
      const object: object = key;
      return #value in object ? object.#value : refused.get(key);
    }

    static set(key: Key, value: Value): void {
      try {
        new Slot(key).#value = value;
      } catch {
        // An engine may refuse to add a private field to a frozen object.
        refused.set(key, value);
      }
    }
  };
}
