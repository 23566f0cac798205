// Prints the error tables of docs/numerics.md. It needs a build, the output of reference.py, and numpy 2 for the FFT.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import * as numerics from "shotnoise/numerics";
import { importInternal, uniforms } from "../../bench/harness/tools.js";

const tables = JSON.parse(readFileSync(process.argv[2] ?? new URL("reference.json", import.meta.url), "utf8"));
const printRow = (...cells) => console.log(`| ${cells.join(" | ")} |`);

function printErrors(label, rows, f) {
  const errors = rows.map((row) => Math.abs(f(...row.slice(0, -1).map(Number)) / row.at(-1) - 1));
  errors.sort((a, b) => a - b);
  const levels = [0.99, 1].map((level) => errors[Math.round(level * (errors.length - 1))].toExponential(1));
  printRow(label, errors.length, ...levels);
}

printRow("Function", "Cases", "99%", "Largest");
for (const name of ["gammaP", "gammaQ", "gammaPInverse", "gammaQInverse"]) {
  const isFar = (row) => Math.min(...row.slice(name.endsWith("Inverse") ? 1 : 2)) < 1e-30;
  const [near, far] = [tables[name].filter((row) => !isFar(row)), tables[name].filter(isFar)];
  printErrors(name, near, numerics[name]);
  printErrors(`${name}, below 1e-30`, far, numerics[name]);
}
printErrors("logGamma", tables.logGamma, numerics.logGamma);

const gumbel = {
  ...(await importInternal("src/wasm/gumbel.ts")),
  ...(await importInternal("src/wasm/claim-premiums.ts")),
};
for (const route of ["gumbelPremium", "gumbelPremiumByQuadrature"]) {
  printErrors(route, tables.gumbelPremium, (location, scale, gamma, interest, horizon) =>
    gumbel[route]({ location, scale, gamma, interest, horizon }),
  );
}

/** Reads a sequence and its transform, and prints the root-mean-square relative errors of that and of numpy's. */
const FFT_ERRORS = `
import sys, numpy as np
re, im, our_re, our_im = np.frombuffer(sys.stdin.buffer.read()).reshape(4, -1)
exact = np.fft.fft((re + 1j * im).astype(np.clongdouble))
for values in our_re + 1j * our_im, np.fft.fft(re + 1j * im):
    print("%.1e" % (np.linalg.norm(values - exact) / np.linalg.norm(exact)))`;

console.log();
printRow("Length", "fft", "numpy");
for (const n of [2 ** 10, 2 ** 16, 2 ** 20, 1000, 100_003]) {
  const random = uniforms(n);
  const parts = new Float64Array(4 * n).map(() => random() - 0.5).copyWithin(2 * n, 0);
  numerics.fft(parts.subarray(2 * n, 3 * n), parts.subarray(3 * n));
  const output = execFileSync("python3", ["-c", FFT_ERRORS], { input: parts, encoding: "utf8" });
  printRow(n, ...output.trim().split("\n"));
}
