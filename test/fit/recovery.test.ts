// RECOVERY_RUNS=100 repeats the study at the size of the table in docs/fitting.md, and prints that table.
import { beforeAll, describe, expect, it } from "vitest";
import { fitArrivals, type ArrivalsEstimate } from "../../src/index.js";
import { parametersOf, separateRecords, TRUTHS, uniforms, type Truth } from "./simulate.js";

const RUNS = Number(process.env.RECOVERY_RUNS ?? 6);
const SIZES = [25, 100, 400];
const METHODS = ["minimumDistance", "maximumLikelihood"] as const;
// The second regime is strong enough to be seen in two years.
const CASES = TRUTHS.map((truth) =>
  truth.kernel.type === "regimeSwitching" ? { ...truth, kernel: { ...truth.kernel, level: 0.1 } } : truth,
);

interface Outcome {
  kernel: string;
  method: string;
  size: number;
  name: string;
  /** Relative to the true value. */
  error: number;
  covered: boolean;
  /** The likelihood jumps at a duration, so it finds that with an error of order 1/n. */
  isSharp: boolean;
}

function outcomesOf(estimate: ArrivalsEstimate, truth: Truth, method: string, size: number): Outcome[] {
  expect(estimate.identified).toBe(true);
  return Object.entries(estimate.intervals).map(([name, [low, high]]) => {
    const value = parametersOf(truth)[name];
    const error = parametersOf(estimate)[name] / value - 1;
    const isSharp = name === "duration" && method === "maximumLikelihood";
    return { kernel: truth.kernel.type, method, size, name, error, covered: low <= value && value <= high, isSharp };
  });
}

function study(truth: Truth, size: number, seed: number): Outcome[] {
  const uniform = uniforms(seed);
  const kernel = truth.kernel.type;
  const options = { kernel, ...(kernel === "regimeSwitching" && { fixed: { baseline: truth.baseline } }) };
  return Array.from({ length: RUNS }, () => fitArrivals(separateRecords(uniform, truth, size), options)).flatMap(
    (fit) => METHODS.flatMap((method) => outcomesOf(fit[method]!, truth, method, size)),
  );
}

const mean = (values: number[]) => values.reduce((a, b) => a + b) / values.length;
const coverage = (outcomes: Outcome[]) => mean(outcomes.map(({ covered }) => Number(covered)));

/** The geometric mean over the parameters of the root mean square error. */
function typicalError(outcomes: Outcome[], size: number): number {
  const keyOf = ({ kernel, name }: Outcome) => `${kernel} ${name}`;
  const logs = [...new Set(outcomes.map(keyOf))].map((key) => {
    const own = outcomes.filter((outcome) => keyOf(outcome) === key && outcome.size === size);
    return Math.log(mean(own.map(({ error }) => error * error))) / 2;
  });
  return Math.exp(mean(logs));
}

/** The power of the number of catastrophes that the error follows. */
const order = (outcomes: Outcome[], from = 25, to = 400) =>
  Math.log(typicalError(outcomes, to) / typicalError(outcomes, from)) / Math.log(to / from);

let all: Outcome[];
beforeAll(() => {
  all = CASES.flatMap((truth, i) => SIZES.flatMap((size) => study(truth, size, size + i)));
}, 10_000 * RUNS);

// With six runs, the logarithm of one parameter's error has a standard deviation of 0.3. Bounds are three of them.
describe.each(METHODS)("%s", (method) => {
  const regular = () => all.filter((outcome) => outcome.method === method && !outcome.isSharp);

  it.each(CASES.map(({ kernel }) => kernel.type))("recovers a %s, with an error that falls as 1/√n", (kernel) => {
    const own = regular().filter((outcome) => outcome.kernel === kernel);
    expect(Math.abs(order(own) + 0.5)).toBeLessThan(0.33);
    expect(typicalError(own, 400)).toBeLessThan(0.05);
    if (!process.env.RECOVERY_RUNS) return;
    const errors = SIZES.map((size) => `${(100 * typicalError(own, size)).toFixed(2)}%`);
    const covered = coverage(all.filter((outcome) => outcome.method === method && outcome.kernel === kernel));
    console.log([kernel, method, ...errors, `${(100 * covered).toFixed(1)}%`].join(" | "));
  });

  it("halves its error over all the kernels with each fourfold sample", () => {
    expect(Math.abs(order(regular()) + 0.5)).toBeLessThan(0.13);
    expect(Math.abs(order(regular(), 25, 100) + 0.5)).toBeLessThan(0.26);
    expect(Math.abs(order(regular(), 100, 400) + 0.5)).toBeLessThan(0.26);
  });

  it("covers the truth with 95% of its intervals", () => {
    expect(Math.abs(coverage(all.filter((outcome) => outcome.method === method)) - 0.95)).toBeLessThan(0.04);
  });
});

it("finds a duration by likelihood with an error that falls as 1/n", () => {
  expect(Math.abs(order(all.filter(({ isSharp }) => isSharp)) + 1)).toBeLessThan(0.45);
});
