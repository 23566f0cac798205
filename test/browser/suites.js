// What each engine is given: a label, a suite of cases.js, and its input.
import { readdirSync, readFileSync } from "node:fs";

const text = (path) => readFileSync(path, "utf8");
const jsonIn = (folder) =>
  readdirSync(folder)
    .filter((file) => file.endsWith(".json"))
    .map((file) => [file, JSON.parse(text(`${folder}/${file}`))]);

export const SUITES = [
  ...jsonIn("test/reference").map(([file, cases]) => [file, "reference", cases]),
  ["the example jobs", "jobs", Object.fromEntries(jsonIn("examples/jobs"))],
  ["fits", "fits", text("examples/data/losses.csv")],
  ["seeded simulations", "simulations", null],
  ["an event table", "table", text("examples/data/events-uncertain.csv")],
];
