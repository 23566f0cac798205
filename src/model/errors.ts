const LONGEST_QUOTE = 60;

/** Makes control and direction characters visible, so that a user's text cannot drive a terminal. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** A short, safe rendering of any value for a message. */
export function describe(value: unknown): string {
  if (typeof value === "string") {
    return printable(JSON.stringify(value.length > LONGEST_QUOTE ? `${value.slice(0, LONGEST_QUOTE)}…` : value));
  }
  if (typeof value === "function") return "a function";
  if (typeof value === "bigint") return `${value}n`;
  if (Array.isArray(value)) {
    const short = value.length <= 6 && value.every((item) => typeof item === "number");
    return short ? `[${value.join(", ")}]` : `a list of ${value.length}`;
  }
  if (typeof value !== "object" || value === null) return printable(String(value));
  return "type" in value && typeof value.type === "string" ? `of type ${describe(value.type)}` : "an object";
}

/** The path of a field, or of a list's item, inside the value at `path`. */
export function pathTo(path: string, key: string | number): string {
  if (typeof key === "number") return `${path}[${key}]`;
  return path === "" ? key : `${path}.${key}`;
}

/** Bad input: a field out of range, or a combination that has no meaning. */
export class ModelError extends Error {
  override readonly name: string = "ModelError";

  /**
   * @param path The field, such as `model.arrivals.rate`.
   * @param value What it held.
   * @param allowed What it may hold, phrased to follow "expected".
   */
  constructor(
    readonly path: string,
    readonly value: unknown,
    readonly allowed: string,
  ) {
    const field = printable(path.length > 400 ? `${path.slice(0, 400)}…` : path) || "the input";
    super(`${field} is ${value === undefined ? "missing" : describe(value)}: expected ${allowed}`);
  }
}

/** A question that no exact route answers, in a call that has not asked for a simulation. */
export class SimulationNeeded extends ModelError {
  constructor(why: string) {
    super("options.method", undefined, `"simulation", as in { method: "simulation", paths, seed }: ${why}`);
  }
}

/** A result that could not be computed to the accuracy promised. It holds the best value found. */
export class AccuracyError extends Error {
  override readonly name: string = "AccuracyError";

  /**
   * @param value The best value found.
   * @param error The estimate of its absolute error.
   * @param tolerance The relative error that was required.
   */
  constructor(
    what: string,
    readonly value: number,
    readonly error: number,
    readonly tolerance: number,
  ) {
    super(
      `${what} could not be computed to a relative error of ${tolerance.toExponential()}: ` +
        `the best value is ${value}, with an estimated error of ${error.toExponential(1)}`,
    );
  }
}
