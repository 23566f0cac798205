export const [DENSITY, PROBABILITY] = [-1, 0];

/** One number to be read from a law. */
export interface Question {
  readonly x: number;
  /** DENSITY, PROBABILITY, or k ≥ 1 for E[(min(S, x) − centre)^k]. */
  readonly order: number;
  readonly centre: number;
  /** Which tail is meant. For a density, which is the smaller. */
  readonly upper: boolean;
  /** The answer's error is judged against |base + answer|, or against `scale` if that is larger. */
  readonly base: number;
  readonly scale: number;
}

export interface Reading {
  readonly value: number;
  readonly error: number;
  /** The part of the error that a finer resolution would not lessen. */
  readonly floor: number;
  /** Good enough to steer a search. It is 0 unless a probability was asked for. */
  readonly density: number;
}

export function allowedError({ base, scale }: Question, value: number, tolerance: number): number {
  return tolerance * Math.max(Math.abs(base + value), scale);
}

export const settles = (question: Question, reading: Pick<Reading, "value" | "error">, tolerance: number): boolean =>
  reading.error <= allowedError(question, reading.value, tolerance) && reading.error < Infinity;

/** Whether a finer resolution on the same contour is of no use. */
export function isAtFloor(question: Question, { value, error, floor }: Reading, aim: number): boolean {
  const allowed = allowedError(question, value, aim);
  return !(error > (floor > 100 * allowed ? 1e3 : floor > allowed ? 2 : 1) * floor);
}
