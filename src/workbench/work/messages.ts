// What passes between the page and a worker.

export type Order<Request> = { readonly request: Request } | "overtaken";
export type Reply<Update> = { readonly update: Update } | { readonly fault: Fault } | "done";

export interface Progress {
  /** What the worker is about to do. */
  readonly doing: string;
  /** From 0 to 1. */
  readonly share: number;
}

/** An error as plain data, since a worker's errors lose their fields on the way. */
export interface Fault {
  readonly message: string;
  /** The field to blame, as a `ModelError` spells it. */
  readonly path?: string;
  /** What to say beside that field. */
  readonly advice?: string;
}

export function faultOf(error: unknown): Fault {
  if (!(error instanceof Error)) return { message: String(error) };
  const { message } = error;
  if (!("path" in error && "allowed" in error)) return { message };
  return { message, path: String(error.path), advice: `Expected ${error.allowed}.` };
}
