// The parametric severities, by the family's code and its three parameters.
import { get, getPair, set, setPair } from "../memory";
import { expArray } from "../simd";
import { pair } from "./arithmetic";
import { withFamily } from "./families";
import { TruncatedGumbel } from "./truncated-gumbel";

const enum Task {
  Survival,
  Cdf,
  LogDensity,
  Quantile,
  UpperQuantile,
  Moment,
  Atom,
}

const PARAMETERS = memory.data(24, 8);
// One number, padded as arrays are.
const SINGLE = memory.data(128, 16);

function setParameters(a: f64, b: f64, c: f64): void {
  set(PARAMETERS, 0, a);
  set(PARAMETERS, 1, b);
  set(PARAMETERS, 2, c);
}

function logDensities<Family>(family: Family, ys: usize, target: usize, count: i32): void {
  const constant = pair(family.logConstant());
  const start = pair(family.start());
  const end = pair(min(family.end(), f64.MAX_VALUE));
  for (let i = 0; i < count; i += 2) {
    const y = getPair(ys, i);
    const value = f64x2.add(constant, family.logKernel(y));
    const inside = v128.and(v128.and(f64x2.ge(y, start), f64x2.le(y, end)), f64x2.eq(value, value));
    setPair(target, i, v128.bitselect(value, pair(-Infinity), inside));
  }
}


@unmanaged
class Evaluation {
  task: Task;
  source: usize;

  run<Family>(family: Family, target: usize, count: i32): void {
    const task = this.task;
    const source = this.source;
    if (task == Task.Survival || task == Task.Cdf) family.tail(source, target, count, task == Task.Survival);
    else if (task == Task.LogDensity) logDensities(family, source, target, count);
    else if (task == Task.Moment) set(target, 0, family.moment(<i32>get(source, 0)));
    else if (task == Task.Atom) set(target, 0, isDefined(family.atom) ? family.atom() : 0);
    else {
      for (let i = 0; i < count; i++) {
        const level = get(source, i);
        const p = task == Task.Quantile ? level : 1 - level;
        const q = task == Task.Quantile ? 1 - level : level;
        set(target, i, p <= 0 ? family.start() : q <= 0 ? family.end() : family.quantile(p, q));
      }
    }
  }
}

const EVALUATION = memory.data(offsetof<Evaluation>(), 8);

function dispatch(task: Task, code: i32, source: usize, target: usize, count: i32): void {
  const evaluation = changetype<Evaluation>(EVALUATION);
  evaluation.task = task;
  evaluation.source = source;
  withFamily(evaluation, code, PARAMETERS, target, count);
}

function single(task: Task, code: i32, a: f64, b: f64, c: f64, x: f64): f64 {
  setParameters(a, b, c);
  setPair(SINGLE, 0, pair(x));
  dispatch(task, code, SINGLE, SINGLE, 1);
  return get(SINGLE, 0);
}

export function severitySurvivalArray(code: i32, a: f64, b: f64, c: f64, ys: usize, target: usize, count: i32): void {
  setParameters(a, b, c);
  dispatch(Task.Survival, code, ys, target, count);
}

export function severityCdfArray(code: i32, a: f64, b: f64, c: f64, ys: usize, target: usize, count: i32): void {
  setParameters(a, b, c);
  dispatch(Task.Cdf, code, ys, target, count);
}

export function severityLogDensityArray(code: i32, a: f64, b: f64, c: f64, ys: usize, target: usize, count: i32): void {
  setParameters(a, b, c);
  dispatch(Task.LogDensity, code, ys, target, count);
}

export function severityDensityArray(code: i32, a: f64, b: f64, c: f64, ys: usize, target: usize, count: i32): void {
  severityLogDensityArray(code, a, b, c, ys, target, count);
  expArray(target, target, count);
}

export function severitySurvival(code: i32, a: f64, b: f64, c: f64, y: f64): f64 {
  return single(Task.Survival, code, a, b, c, y);
}

export function severityQuantile(code: i32, a: f64, b: f64, c: f64, p: f64): f64 {
  return single(Task.Quantile, code, a, b, c, p);
}

export function severityUpperQuantile(code: i32, a: f64, b: f64, c: f64, q: f64): f64 {
  return single(Task.UpperQuantile, code, a, b, c, q);
}

export function severityMoment(code: i32, a: f64, b: f64, c: f64, order: f64): f64 {
  return single(Task.Moment, code, a, b, c, order);
}

export function severityAtom(code: i32, a: f64, b: f64, c: f64): f64 {
  return single(Task.Atom, code, a, b, c, 0);
}

export function tiltedGumbelTail(location: f64, scale: f64, gamma: f64, ys: usize, target: usize, count: i32): void {
  setParameters(location, scale, 0);
  changetype<TruncatedGumbel>(PARAMETERS).tiltedTail(gamma, ys, target, count);
}
