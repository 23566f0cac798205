// Whole exceedance tables, towers and bonds, beside numpy.
import { evaluate } from "shotnoise";
import { DESK_JOBS } from "../desk/jobs.js";
import { lacksNumpy, numpyAt, tuneNumpy } from "../desk/numpy.js";
import { assertAgree, median } from "../harness/tools.js";

const QUICK_DIGITS = 3;
const tunings = new Map();

function jobRow({ name, model, queries, digits }, asksForDigits) {
  return {
    name,
    against: `numpy, ${digits} digits`,
    missing: lacksNumpy,
    async setup({ quick }) {
      const accuracy = 10 ** -(quick ? QUICK_DIGITS : digits);
      const job = { model, queries };
      if (!tunings.has(name)) tunings.set(name, await tuneNumpy(job, accuracy, quick));
      const { reference, setting } = tunings.get(name);
      let copy;
      // A new copy for each call, so that no cache helps and the input is checked every time.
      const reset = () =>
        (copy = structuredClone({ ...job, ...((asksForDigits || quick) && { tolerance: accuracy }) }));
      const ours = () => evaluate(copy);
      function check() {
        reset();
        const values = ours().results.map(({ value }) => value);
        assertAgree(values, reference.values, { relative: accuracy + reference.error });
      }
      return { ours, reset, check, ...(await numpyAt(job, setting)) };
    },
  };
}

function rowsOf(table, asksForDigits) {
  const jobs = DESK_JOBS.map((job) => jobRow(job, asksForDigits));
  const summary = (name, pick) => ({
    name,
    against: "numpy",
    unit: "×",
    missing: lacksNumpy,
    figure: ({ resultOf }) => pick(jobs.map((row) => resultOf(row).ratio ?? 0)),
  });
  const summaries = [summary("The median job", median), summary("The worst job", (ratios) => Math.min(...ratios))];
  return [...jobs, ...summaries].map((row) => Object.assign(row, { table }));
}

// A quick run asks every job for a few digits, so the second table would repeat the first.
export default [
  ...rowsOf("Desk work, asked for the same digits", true),
  ...rowsOf("Desk work, by default", false).map((row) => Object.assign(row, { fullRunOnly: true })),
];
