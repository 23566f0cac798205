// The line of a terminal that shows progress. Two threads write to that terminal, and take turns through this.
import { writeSync } from "node:fs";

/** What the drawing thread starts with. */
export interface Drawing {
  /** Holds one of the states below. */
  readonly state: Int32Array;
  readonly columns: number;
  readonly startedAt: number;
}

const [BLANK, SHOWN, BEING_DRAWN, TAKEN] = [0, 1, 2, 3];
const CLEAR = "\r\x1b[K";
const [NO_WRAP, WRAP] = ["\x1b[?7l", "\x1b[?7h"];

export const newState = (): Int32Array => new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));

/** Moves to a state unless the line is being drawn or is taken, and gives the state that it found. */
function claim(state: Int32Array, next: number): number {
  const found = Atomics.compareExchange(state, 0, BLANK, next);
  return found === SHOWN ? Atomics.compareExchange(state, 0, SHOWN, next) : found;
}

function put(text: string): void {
  try {
    writeSync(2, text);
  } catch {
    // A terminal that has gone away must not end the work.
  }
}

export function draw(state: Int32Array, text: string): void {
  if (claim(state, BEING_DRAWN) === TAKEN) return;
  put(CLEAR + NO_WRAP + text + WRAP);
  Atomics.store(state, 0, SHOWN);
  Atomics.notify(state, 0);
}

/** Clears the line, and keeps it from being drawn until `release`. */
export function take(state: Int32Array): void {
  let found: number;
  while ((found = claim(state, TAKEN)) === BEING_DRAWN) Atomics.wait(state, 0, BEING_DRAWN);
  if (found === SHOWN) put(CLEAR);
}

export function release(state: Int32Array): void {
  Atomics.compareExchange(state, 0, TAKEN, BLANK);
}
