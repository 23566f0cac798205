import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import FFT from "fft.js";
import { aggregateClaims, lognormal, poisson, quantile } from "shotnoise";
import { assertAgree, succeeds, uniforms } from "../harness/tools.js";

const name = "0.999 quantile of Poisson(100)–lognormal(0, 2)";
const EXPECTED = 5853.060116;
// Left to itself, glibc maps and unmaps each of numpy's arrays, which can make it four times slower.
const KEEP_MEMORY = { MALLOC_MMAP_THRESHOLD_: "100000000", MALLOC_TRIM_THRESHOLD_: "100000000" };
// Debian installs numpy and scipy for its own interpreter.
const python = () => ["python3", "/usr/bin/python3"].find((command) => succeeds(command, "-c", "import scipy"));

/** On a new model, so that no cache helps. */
function quantileAt(rate) {
  const severity = lognormal({ meanlog: 0, sdlog: 2 });
  return quantile(aggregateClaims({ arrivals: poisson({ rate }), severity, horizon: 1 }), 0.999);
}
const ours = () => quantileAt(100);
const checkOurs = () => assertAgree(ours(), EXPECTED, { relative: 1e-9 });

/** A peer in another process, which times itself. */
function against(command, script, relative) {
  const path = fileURLToPath(new URL(`../peers/${script}`, import.meta.url));
  const child = spawn(command, [path], { stdio: ["pipe", "pipe", "inherit"], env: { ...process.env, ...KEEP_MEMORY } });
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  async function peer() {
    child.stdin.write("\n");
    const [value, overriddenDuration] = (await lines.next()).value.split(" ").map(Number);
    assertAgree(value, EXPECTED, { relative });
    return { overriddenDuration };
  }
  return { ours, peer, check: checkOurs, close: () => child.stdin.end() };
}

export default [
  {
    name,
    against: "one 2^16 FFT of fft.js",
    target: 1,
    setup() {
      const fft = new FFT(1 << 16);
      const [input, output] = [Float64Array.from({ length: 2 << 16 }, uniforms(1)), new Float64Array(2 << 16)];
      return { ours, peer: () => fft.transform(output, input), check: checkOurs };
    },
  },
  {
    name,
    against: "numpy, six digits",
    target: 3,
    missing: () => !python() && "no scipy",
    setup: () => against(python(), "quantile.py", 2e-6),
  },
  {
    name,
    against: "actuar, four digits",
    target: 3000,
    missing: () => !succeeds("Rscript", "-e", "library(actuar)") && "no actuar",
    setup: () => against("Rscript", "quantile.R", 1e-4),
  },
  {
    name: "The same quantile at rate 1,000,000",
    against: "rate 100",
    target: 1 / 5,
    setup: () => ({ ours: () => quantileAt(1e6), peer: ours, check: checkOurs }),
  },
];
