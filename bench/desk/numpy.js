// The numpy peer on one job, at its cheapest setting for an accuracy. The search for that setting is not timed.
import { startPeer } from "../harness/peer.js";
import { pythonWith } from "../harness/tools.js";

// Debian installs numpy and scipy for its own interpreter.
const python = pythonWith("scipy");

export const lacksNumpy = () => !python && "python3 with scipy is not installed";

/** From 16 points to 917,504, in lengths on which the FFT is fast. */
const POINTS = Array.from({ length: 16 }, (_, i) => [4, 5, 6, 7].map((factor) => factor << (i + 2))).flat();
/** Of the integrals over time. */
const NODES = [24, 16, 12, 8, 6, 5, 4, 3, 2, 1];
/** The lattice's length over the largest amount that is read, and its damping. More of both is safer, and costs more. */
const [LEAN, AMPLE] = [
  { margin: 1.1, damping: 15 },
  { margin: 2, damping: 22 },
];

const distance = (values, truth) => Math.max(...values.map((value, i) => Math.abs(value / truth[i] - 1)));

/** Just past the largest quantile that is asked for. Contracts name their own amounts. */
async function topOf(price, { queries: [{ at }] }) {
  if (!at) return undefined;
  let top = 1e12;
  // Each lattice shows the quantile to within a cell, or well enough to stop.
  for (let last = Infinity; top < 0.9 * last;) {
    const { values } = await price({ ...AMPLE, points: 4096, nodes: 4, top });
    [last, top] = [top, 1.002 * values[at.length - 1] + top / 1024];
  }
  return top;
}

/** The values on a lattice far finer than is needed, and how far they are from those on one half as fine. */
async function referenceOf(price, top, points) {
  const { values } = await price({ ...AMPLE, top, points, nodes: 24 });
  const rougher = await price({ ...AMPLE, top, points: points / 2, nodes: 16 });
  return { values, error: distance(rougher.values, values) };
}

async function cheapest(price, top, dependsOnTime, isAccurate) {
  let best = { milliseconds: Infinity, setting: { points: 0 } };
  for (const nodes of dependsOnTime ? NODES : [1]) {
    for (const points of POINTS.filter((length) => length >= best.setting.points)) {
      const setting = { ...LEAN, top, points, nodes };
      const { values, milliseconds } = await price(setting);
      if (isAccurate(values)) {
        const again = Math.min((await price(setting)).milliseconds, (await price(setting)).milliseconds);
        if (again < best.milliseconds) best = { milliseconds: again, setting };
        break;
      }
      if (milliseconds > 3 * best.milliseconds) break;
    }
  }
  if (best.milliseconds === Infinity) throw new Error("numpy does not reach the accuracy at any setting.");
  return best.setting;
}

/** The reference values with their error, and the setting. */
export async function tuneNumpy(job, accuracy, quick) {
  const numpy = startPeer(python, "desk.py");
  const price = (setting) => numpy.ask({ setting });
  try {
    await numpy.ask({ job });
    const top = await topOf(price, job);
    const reference = await referenceOf(price, top, quick ? 2 ** 15 : 2 ** 20);
    if (!(reference.error < accuracy / 2)) throw new Error(`The reference is only good to ${reference.error}.`);
    const dependsOnTime = /"interest"|"cox"/.test(JSON.stringify(job.model));
    const isAccurate = (values) => distance(values, reference.values) <= accuracy;
    return { reference, setting: await cheapest(price, top, dependsOnTime, isAccurate) };
  } finally {
    numpy.close();
  }
}

/** The peer's part of a contest. */
export async function numpyAt(job, setting) {
  const { ask, side, close } = startPeer(python, "desk.py");
  await ask({ job });
  const nodes = setting.nodes > 1 ? `, ${setting.nodes} times` : "";
  return { peer: side({ setting }), close, setting: `${setting.points.toLocaleString("en-US")} points${nodes}` };
}
