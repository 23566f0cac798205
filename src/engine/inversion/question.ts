import type { Method } from "../estimate.js";

export const [DENSITY, PROBABILITY] = [-1, 0];

/** One number to be read from a law. */
export interface Question {
  readonly x: number;
  /** DENSITY, PROBABILITY, or k ≥ 1 for E[(min(S, x) − centre)^k]. */
  readonly order: number;
  readonly centre: number;
  /** Which tail is meant. For a density, which is the smaller. */
  readonly upper: boolean;
}

export const tailAt = (x: number, upper: boolean): Question => ({ x, order: PROBABILITY, centre: 0, upper });

export interface Reading {
  readonly value: number;
  readonly error: number;
  /** The part of the error that a finer resolution on the same contour would not lessen. */
  readonly floor: number;
  /** Of the law at the point, good enough to steer a search. It is 0 for an atom, and may be for a moment. */
  readonly density: number;
  readonly method: Method;
}
