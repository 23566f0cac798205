// Given its time scale, every kernel makes the intensity linear in three coefficients: of the baseline, of the shots'
// gradual effect, and of their jump or second regime. A design holds the three terms of each point side by side.
import { add, from, get, getPair, set, setPair } from "../memory";
import { first, mulAdd, second } from "../simd/pair";
import { Kind, Shots, Spell } from "./shots";

const SHOTS = memory.data(128, 16);
// The square of the inverse of a smaller intensity would overflow.
const LEAST_INTENSITY: f64 = 1e-140;

function spellAt(spells: usize, index: i32): Spell {
  return changetype<Spell>(spells + <usize>index * offsetof<Spell>());
}

/** Sets the kernel and the catastrophes for the designs that follow. */
export function useShots(kind: i32, time: f64, times: usize, sizes: usize, poles: usize, residues: usize): void {
  const shots = changetype<Shots>(SHOTS);
  shots.kind = kind;
  shots.time = time;
  shots.times = times;
  shots.sizes = sizes;
  shots.poles = poles;
  shots.residues = residues;
}

function addCumulated(row: usize, spell: Spell, lag: f64): void {
  const shots = changetype<Shots>(SHOTS);
  shots.moveTo(lag, true);
  add(row, 0, lag);
  add(row, 1, shots.early);
  add(row, 2, shots.kind >= Kind.LinearResponse ? spell.jump : shots.late);
}

function firstFrom(nodes: usize, count: i32, time: f64): i32 {
  let low = 0;
  while (low < count) {
    const middle = (low + count) >> 1;
    if (get(nodes, middle) < time) low = middle + 1;
    else count = middle;
  }
  return low;
}

/**
 * Exponential spells that start together have one shape, so they need one evaluation at each node. A row comes in with
 * the number, the live sizes and the jumps of the spells for which it is the last node.
 */
function sumAlikeSpells(nodes: usize, count: i32, design: usize): void {
  const shots = changetype<Shots>(SHOTS);
  let running = 0.0;
  let jumps = 0.0;
  shots.live = 0;
  for (let i = count - 1; i >= 0; i--) {
    running += get(design, 3 * i);
    shots.live += get(design, 3 * i + 1);
    jumps += get(design, 3 * i + 2);
    if (running == 0) continue;
    shots.moveTo(get(nodes, i), true);
    set(design, 3 * i, running * get(nodes, i));
    set(design, 3 * i + 1, shots.early);
    set(design, 3 * i + 2, shots.kind == Kind.Decay ? 0 : jumps);
  }
}

/**
 * The design of the cumulated intensity of all the spells, at rising times on their common clock.
 * @param ended Scratch space of the design's size.
 */
export function cumulatedDesign(
  spells: usize,
  spellCount: i32,
  nodes: usize,
  count: i32,
  design: usize,
  ended: usize,
): void {
  memory.fill(design, 0, 24 * count);
  memory.fill(ended, 0, 24 * count);
  const shots = changetype<Shots>(SHOTS);
  let areAlike = shots.isExponential();
  for (let s = 0; s < spellCount && areAlike; s++) areAlike = spellAt(spells, s).clock == 0;
  for (let s = 0; s < spellCount; s++) {
    const spell = spellAt(spells, s);
    shots.enter(spell);
    let i = firstFrom(nodes, count, areAlike ? spell.length : spell.clock);
    if (areAlike && i > 0) {
      add(design, 3 * i - 3, 1);
      add(design, 3 * i - 2, shots.live);
      add(design, 3 * i - 1, spell.jump);
    }
    for (; i < count && get(nodes, i) - spell.clock < spell.length; i++) {
      addCumulated(from(design, 3 * i), spell, get(nodes, i) - spell.clock);
    }
    if (i < count) addCumulated(from(ended, 3 * i), spell, spell.length);
  }
  if (areAlike) sumAlikeSpells(nodes, count, design);
  for (let i = 0; i < 3 * count; i++) {
    if (i >= 3) add(ended, i, get(ended, i - 3));
    add(design, i, get(ended, i));
  }
}

/** The design of the intensity at each claim. With `atoms`, a claim at the time of a catastrophe is of its jump. */
export function intensityDesign(spells: usize, spellCount: i32, lags: usize, atoms: bool, design: usize): void {
  const shots = changetype<Shots>(SHOTS);
  for (let s = 0, i = 0; s < spellCount; s++) {
    const spell = spellAt(spells, s);
    shots.enter(spell);
    for (; i < <i32>spell.claimsEnd; i++) {
      const isImmediate = atoms && spell.jump > 0 && get(lags, i) == 0;
      shots.moveTo(get(lags, i), false);
      set(design, 3 * i, isImmediate ? 0 : 1);
      set(design, 3 * i + 1, isImmediate ? 0 : shots.early);
      set(design, 3 * i + 2, isImmediate ? spell.jump : shots.late);
    }
  }
}

function fittedAt(design: usize, i: i32, a: f64, b: f64, c: f64): f64 {
  return a * get(design, 3 * i) + b * get(design, 3 * i + 1) + c * get(design, 3 * i + 2);
}

export function fittedValues(design: usize, count: i32, a: f64, b: f64, c: f64, target: usize): void {
  for (let i = 0; i < count; i++) set(target, i, fittedAt(design, i, a, b, c));
}

/**
 * Σ weights·(fitted − targets)²/2 or, if `targets` is 0, −Σ weights·log(fitted). Its gradient in the coefficients
 * goes to `out`, followed by the rows of its Hessian.
 */
export function designLoss(
  design: usize,
  weights: usize,
  targets: usize,
  count: i32,
  a: f64,
  b: f64,
  c: f64,
  out: usize,
): f64 {
  let loss = 0.0;
  // The first two terms go as a pair: the gradient, and the Hessian's three rows.
  let gradient = f64x2.splat(0);
  let top = gradient;
  let middle = gradient;
  let bottom = gradient;
  let lastSlope = 0.0;
  let corner = 0.0;
  for (let i = 0; i < count; i++) {
    const fitted = fittedAt(design, i, a, b, c);
    const weight = get(weights, i);
    if (!targets && !(fitted > LEAST_INTENSITY)) return Infinity;
    const miss = targets ? fitted - get(targets, i) : -1 / fitted;
    loss += weight * (targets ? 0.5 * miss * miss : -Math.log(fitted));
    const curvature = targets ? weight : weight * miss * miss;
    const pair = getPair(design, 3 * i);
    const last = get(design, 3 * i + 2);
    gradient = mulAdd(pair, f64x2.splat(weight * miss), gradient);
    top = mulAdd(pair, f64x2.splat(curvature * first(pair)), top);
    middle = mulAdd(pair, f64x2.splat(curvature * second(pair)), middle);
    bottom = mulAdd(pair, f64x2.splat(curvature * last), bottom);
    lastSlope += weight * miss * last;
    corner += curvature * last * last;
  }
  setRow(out, 0, gradient, lastSlope);
  setRow(out, 1, top, first(bottom));
  setRow(out, 2, middle, second(bottom));
  setRow(out, 3, bottom, corner);
  return loss;
}

function setRow(rows: usize, row: i32, pair: v128, last: f64): void {
  setPair(rows, 3 * row, pair);
  set(rows, 3 * row + 2, last);
}

/** Σ weights·left·right. */
export function innerProduct(left: usize, right: usize, weights: usize, count: i32): f64 {
  let sum = 0.0;
  for (let i = 0; i < count; i++) sum += get(weights, i) * get(left, i) * get(right, i);
  return sum;
}
