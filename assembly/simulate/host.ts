// Calls back into JavaScript, for the parts of a model that are functions and for what only it can report.

/** As in src/wasm/simulation.ts. */
const enum Request {
  Weight,
  Law,
  Claims,
  Shots,
  Mixing,
  Refusal,
}

export const enum Refusal {
  TooManyPoints,
  WeightAboveBound,
  TooManyRejections,
  RareCondition,
  TooDeep,
}

declare function ask(request: Request, subject: f64, a: f64, b: f64, c: f64): f64;

export function weightAt(process: f64, time: f64, size: f64): f64 {
  return ask(Request.Weight, process, time, size, 0);
}

/** Has the law of sizes at this time written, and returns its record. It lasts until the next call at this depth. */
export function lawAt(law: f64, time: f64, depth: i32): f64 {
  return ask(Request.Law, law, time, depth, 0);
}

export function report(process: f64, areShots: bool, times: usize, sizes: usize, count: i32): void {
  ask(areShots ? Request.Shots : Request.Claims, process, <f64>times, <f64>sizes, count);
}

/** The process runs, and from `time` on its rate is multiplied by `mixing`. */
export function reportMixing(process: f64, mixing: f64, time: f64): void {
  ask(Request.Mixing, process, mixing, time, 0);
}

/** Never returns. */
export function refuse(refusal: Refusal, process: f64, first: f64, second: f64): void {
  ask(Request.Refusal, process, refusal, first, second);
}
