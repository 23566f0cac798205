// The lattice route: the same law on five lattices, each twice as fine, and Richardson's extrapolation over them.
import { interpolateCells, type Interpolated } from "../../wasm/lattice.js";
import { extrapolate } from "../../wasm/richardson.js";
import { commonUnit, countUpTo, isMultiple, power, SNAP } from "../arithmetic.js";
import { better } from "../estimate.js";
import { onSide, overContours, wrapAround, type Contour } from "./contour.js";
import { gridOf, integralRounding, integrateGrid, latticeSize, type Grid } from "./grid.js";
import type { Portion } from "./portion.js";
import { DENSITY, isAtFloor, PROBABILITY, settles, type Question, type Reading } from "./question.js";
import { errorOfRipple, hiddenRipple, type Ripple } from "./ripple.js";
import type { Window } from "./window.js";

export const GRIDS = 5;
const FEWEST_CELLS = 32;
const STENCIL = 6;
// A stencil must fit between two kinks.
const CELLS_A_UNIT = 8;
// Past this many kinks in a window, each is slight, and a lattice through them all would be slow.
const MOST_UNITS = 512;
const SHARP_MULTIPLES = 4;

/** The lattices of one window. If there is a `unit`, its multiples are lattice points and no stencil crosses them. */
export interface Ladder {
  readonly portion: Portion;
  readonly window: Window;
  readonly contour: Contour;
  readonly unit?: number;
  readonly coarsest: number;
}

/** The unit of all the kinks if they have one, or else x if it is one of them. */
function unitFor({ compound, rough }: Portion, window: Window, x: number): number | undefined {
  if (rough) return undefined;
  const marks = compound.marks();
  const unit = compound.store.get(
    `unit ${window.key}`,
    0,
    () => commonUnit(marks.filter((mark) => mark < window.cap)) ?? 0,
  );
  if (unit * MOST_UNITS >= window.span) return unit;
  return marks.find((mark) => Math.abs(mark - x) <= SNAP * x);
}

/** Whether x is one of the first few multiples of the kinks' unit, where a series converges slowly and a lattice does not. */
export function isAtKink(portion: Portion, window: Window, x: number): boolean {
  const unit = unitFor(portion, window, x);
  return unit !== undefined && x <= SHARP_MULTIPLES * unit && isMultiple(x, unit);
}

export function ladderOf(portion: Portion, window: Window, contour: Contour, x: number): Ladder {
  const unit = unitFor(portion, window, x);
  let coarsest = unit ? unit / CELLS_A_UNIT : window.span / FEWEST_CELLS;
  while (coarsest > window.span / FEWEST_CELLS) coarsest /= 2;
  return { portion, window, contour, unit, coarsest };
}

export const sizeOfRung = ({ window, contour, coarsest }: Ladder, rung: number): number =>
  latticeSize(window, contour, coarsest / power(2, rung));

export function gridOfRung({ portion, window, contour, coarsest }: Ladder, rung: number): Grid {
  return gridOf(portion, window, contour, coarsest / power(2, rung), Math.floor(window.origin / coarsest) * coarsest);
}

/** The cells between the kinks on either side of x, and where the next kink is. */
function stretchAround(
  { origin, step, levels }: Grid,
  unit: number | undefined,
  x: number,
): [first: number, end: number, kink: number] {
  if (!unit) return [0, levels.length, Infinity];
  const index = Math.floor((x / unit) * (1 + SNAP));
  const cellOf = (kink: number): number => Math.round((kink * unit - origin) / step);
  return [Math.max(cellOf(index), 0), Math.min(cellOf(index + 1), levels.length), (index + 1) * unit];
}

/** The tail at increasing points. */
export function interpolate(grid: Grid, unit: number | undefined, xs: Float64Array): Interpolated {
  const { origin, step, levels } = grid;
  const pieces: Interpolated[] = [];
  for (let done = 0; done < xs.length;) {
    const [left, right, kink] = stretchAround(grid, unit, xs[done]);
    const until = Math.max(countUpTo(xs, kink * (1 - SNAP)), done + 1);
    const first = Math.max(left, Math.min(Math.floor((xs[done] - origin) / step) - STENCIL, right - STENCIL));
    const end = Math.min(right, Math.max(Math.ceil((xs[until - 1] - origin) / step), first) + STENCIL);
    pieces.push(
      interpolateCells(levels.subarray(first, end), -origin / step - first, 1 / step, xs.subarray(done, until)),
    );
    done = until;
  }
  if (pieces.length === 1) return pieces[0];
  const join = (key: keyof Interpolated): Float64Array => {
    const whole = new Float64Array(xs.length);
    pieces.reduce((offset, piece) => (whole.set(piece[key], offset), offset + piece[key].length), 0);
    return whole;
  };
  return { values: join("values"), slopes: join("slopes"), bends: join("bends") };
}

/** E[(min(S, x) − centre)^order]. Only at lattice points is its error a series in the step, so interpolate between them. */
function limitedMoment(grid: Grid, { portion, unit }: Ladder, { x, order, centre }: Question): number {
  const { origin, step } = grid;
  const [left, right] = stretchAround(grid, unit, x);
  const first = Math.max(left, Math.min(Math.floor((x - origin) / step) - 2, right - STENCIL + 1));
  const gains = new Float64Array(STENCIL).map((_, i) =>
    i ? integrateGrid(grid, first, origin + (first + i) * step, centre, order) : 0,
  );
  const before = first > 0 ? integrateGrid(grid, 0, origin + first * step, centre, order) : 0;
  return (
    portion.mass * power(origin - centre, order) +
    before +
    interpolateCells(gains, 0.5 - origin / step - first, 1 / step, [x]).values[0]
  );
}

interface Sample {
  readonly value: number;
  readonly density: number;
  readonly rounding: number;
  /** What an atom near the point, or a lost ripple, could add. */
  readonly doubt: number;
}

/** Each jump is blurred over a step, so a coarse lattice loses the ripples of their sum, and so do all before it. */
export function lostRipple({ portion, window, unit }: Ladder, { step }: Grid, x: number): Ripple | undefined {
  if (unit || portion.rough) return undefined;
  const blur = step * Math.sqrt(Math.max(Math.min(-portion.compound.logZero(), x / portion.compound.size()), 1));
  return hiddenRipple(portion, window, x, 2 / blur);
}

function sampleOf(ladder: Ladder, rung: number, question: Question): Sample {
  const grid = gridOfRung(ladder, rung);
  const { x, order, centre } = question;
  const { values, slopes, bends } = interpolate(grid, ladder.unit, Float64Array.of(x));
  const density = ((ladder.contour.upper ? -1 : 1) * slopes[0]) / grid.step;
  const ripple = rung >= GRIDS - 1 ? lostRipple(ladder, grid, x) : undefined;
  const lost = ripple ? errorOfRipple(ripple, question, density) : 0;
  if (order > PROBABILITY) {
    const rounding = integralRounding(grid, x, centre, order);
    return { value: limitedMoment(grid, ladder, question), density: 0, rounding, doubt: lost };
  }
  const [rounding, bend] = [2 * grid.roundingAt(x), ladder.portion.rough ? bends[0] : 0];
  if (order === PROBABILITY) return { value: values[0], density, rounding, doubt: bend + lost };
  return { value: density, density: 0, rounding: rounding / grid.step, doubt: bend / grid.step + lost };
}

function read(ladder: Ladder, samples: readonly Sample[], question: Question): Reading {
  const { portion, window, contour } = ladder;
  const last = samples.slice(-GRIDS);
  const { values, errors } = extrapolate(
    last.map(({ value }) => Float64Array.of(value)),
    portion.rough,
  );
  const { density, rounding, doubt } = last[GRIDS - 1];
  const start =
    question.order > PROBABILITY ? portion.mass * power(window.origin - question.centre, question.order) : 0;
  const size = Math.abs(values[0] - start);
  const wrapped = wrapAround(
    contour,
    window,
    question.order,
    question.order === DENSITY ? size + question.scale : size,
  );
  const reading = {
    value: values[0],
    error: errors[0] + doubt + rounding + wrapped,
    floor: 4 * rounding + wrapped,
    density,
  };
  return onSide(reading, portion, contour, question);
}

export function byLattice(
  portion: Portion,
  window: Window,
  question: Question,
  aim: number,
  largestSize: number,
): Reading | undefined {
  return overContours(portion, window, question, aim, (contour) => {
    const ladder = ladderOf(portion, window, contour, question.x);
    if (sizeOfRung(ladder, GRIDS - 1) > largestSize) return undefined;
    const samples: Sample[] = [];
    let best: Reading | undefined;
    for (let rung = 0; sizeOfRung(ladder, rung) <= largestSize; rung++) {
      if (samples.push(sampleOf(ladder, rung, question)) < GRIDS) continue;
      const reading = read(ladder, samples, question);
      // On a rough law a coarse lattice may look settled by chance.
      const outdated = best && (portion.rough || Math.abs(best.value - reading.value) > best.error + reading.error);
      best = outdated ? reading : better(best, reading);
      if (settles(question, best, aim) || isAtFloor(question, reading, aim)) break;
    }
    return best;
  });
}
