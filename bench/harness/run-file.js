// Measures the rows of one file, in a process of its own, and sends each to bench/run.js with its result.
import { basename } from "node:path";
import { measure } from "./measure.js";

const [url, quick] = [process.argv[2], process.argv[3] === "quick"];
const { default: rows, table = basename(url, ".js") } = await import(url);
const results = new Map();

for (const row of [rows].flat()) {
  if (quick && row.fullRunOnly) continue;
  const result = await measure(row, { quick, resultOf: (earlier) => results.get(earlier) }).catch((error) => {
    console.error(`${row.name}:`, error);
    return { failed: true };
  });
  results.set(row, result);
  // As JSON, a row loses its functions.
  await new Promise((sent) => process.send({ row: { table, ...row }, result }, sent));
}
