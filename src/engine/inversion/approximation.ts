// A sum's law on one window at one resolution: its known atoms, and an inversion of the rest. It answers any question
// about that window, so every level of an exceedance table, and its TVaR, are read off the same one.
import { power } from "../arithmetic.js";
import { roughest } from "../estimate.js";
import type { Inverse } from "./grid.js";
import type { KnownAtoms } from "./known-atoms.js";
import { errorOfOscillation, unresolvedOscillation, type Oscillation } from "./oscillation.js";
import { DENSITY, PROBABILITY, tailAt, type Question, type Reading } from "./question.js";

// Points this share of a span apart are charged for the same oscillation.
const BUCKETS = 16;

const NOTHING: Reading = { value: 0, error: 0, floor: 0, density: 0, method: "closedForm" };

export class Approximation {
  private readonly oscillations: Oscillation[] = [];

  /** @param rest Missing if the atoms are the whole law. */
  constructor(
    readonly atoms: KnownAtoms | undefined,
    readonly rest: Inverse | undefined,
  ) {}

  /** Whether it smooths over some atoms. */
  get rough(): boolean {
    return this.rest?.frame.component.rough ?? false;
  }

  oscillationAt(x: number): Oscillation | undefined {
    if (this.rest?.bandwidth === undefined) return undefined;
    const { bandwidth, frame } = this.rest;
    const { origin, span } = frame.window;
    const bucket = Math.max(Math.floor(((x - origin) / span) * BUCKETS), 0);
    return (this.oscillations[bucket] ??= unresolvedOscillation(
      frame.component,
      frame.window,
      origin + (bucket * span) / BUCKETS,
      bandwidth,
    ));
  }

  private readRest(rest: Inverse, question: Question): Reading {
    const [reading, oscillation] = [rest.read(question), this.oscillationAt(question.x)];
    if (!oscillation?.share) return reading;
    const density = reading.density || rest.read(tailAt(question.x, true)).density;
    const hidden = errorOfOscillation(oscillation, question, density);
    // The two errors have nothing to do with each other, so they add in squares.
    const [small, large] = [Math.min(hidden, reading.error), Math.max(hidden, reading.error)];
    return { ...reading, error: large > 0 ? large * Math.sqrt(1 + power(small / large, 2)) : large };
  }

  read(question: Question): Reading {
    const known = question.order === DENSITY ? undefined : this.atoms?.read(question);
    const rest = this.rest && this.readRest(this.rest, question);
    if (!known || !rest) return known ?? rest ?? NOTHING;
    return {
      value: known.value + rest.value,
      error: known.error + rest.error,
      floor: known.floor + rest.floor,
      density: rest.density,
      method: roughest(rest.method, "transform"),
    };
  }

  /** P(S = x). An atom that is smoothed over is at most twice the error of the tail at it. */
  massAt(x: number): Reading {
    const known = this.atoms?.massAt(x) ?? NOTHING;
    if (!this.rest || !this.rough) return known;
    const { error, floor } = this.readRest(this.rest, tailAt(x, true));
    return { ...known, error: known.error + 2 * error, floor: known.floor + 2 * floor };
  }
}

/** The law where all but `bound` of its mass lies further up. */
export function belowTheLaw(bound: number): Approximation {
  const reading = (value: number, error: number): Reading => ({ ...NOTHING, value, error, floor: error });
  const read = ({ x, order, centre, upper }: Question): Reading =>
    order > PROBABILITY ? reading(power(x - centre, order), bound * power(x + centre, order)) : reading(+upper, bound);
  return new Approximation({ areAll: true, read, massAt: () => reading(0, bound), near: () => undefined }, undefined);
}
