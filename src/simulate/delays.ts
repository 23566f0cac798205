// The expected number of delayed points that have been seen by each time.
import { ModelError } from "../model/errors.js";
import { shapeOfComponent, survivalAt, upperQuantileAt, type Components, type Continuous } from "./components.js";
import type { Timeline } from "./curves.js";
import { edgesWithin, gaussIntegral, tabulate, type Table } from "./table.js";

/** The survivals at which a delay is cut before it is tabulated. Past the last, it is taken to be over. */
const LEVELS = [1 - 1e-9, 0.99, 0.5, 0.01, 1e-6, 1e-14];
const MOST_TERMS = 2e7;

/** Those that have occurred, less those that are still unseen: ∫rate(t − d)·P(delay > d) dd. No component may be nested. */
export function delayedIntegral(rate: Timeline, delay: Components, end: number, path: string): Table {
  const { laws, weights } = delay;
  const atoms: [number, number][] = [];
  const continuous: [Continuous, number][] = [];
  laws.forEach((law, i) =>
    typeof law === "number" ? atoms.push([law, weights[i]]) : continuous.push([law as Continuous, weights[i]]),
  );
  const continuousWeight = continuous.reduce((sum, [, weight]) => sum + weight, 0);
  let terms = 0;
  const spend = (count: number): void => {
    if ((terms += count) <= MOST_TERMS) return;
    throw new ModelError(
      path,
      "too intricate",
      "a delay with fewer parts, or a rate with fewer changes up to the horizon",
    );
  };

  const cuts = continuous.flatMap(([law]) => [
    shapeOfComponent(law).lowest,
    ...(law.type === "stretch" && law.to < Infinity ? [upperQuantileAt(law, 0)] : []),
    ...LEVELS.map((q) => upperQuantileAt(law, q)),
  ]);
  const longest = Math.min(
    end,
    cuts.reduce((a, b) => Math.max(a, b), 1e-9 * end),
  );
  const unseen = tabulate({
    valueAt(time) {
      spend(continuous.length);
      return continuous.reduce((sum, [law, weight]) => sum + weight * survivalAt(law, time), 0);
    },
    edges: edgesWithin(0, longest, cuts),
    scale: 1,
    path,
  });
  const rateEdges = rate.edges();
  const valueAt = (time: number): number => {
    spend(atoms.length + rateEdges.length / 100);
    let seen = atoms.reduce((sum, [lag, weight]) => (lag < time ? sum + weight * rate.integral(time - lag) : sum), 0);
    if (continuous.length === 0) return seen;
    const reach = Math.min(time, longest);
    const recent = rateEdges.filter((edge) => edge < time && edge > time - reach).map((edge) => time - edge);
    const lags = edgesWithin(0, reach, [...unseen.edges, ...recent]);
    spend(lags.length);
    seen += continuousWeight * rate.integral(time);
    for (let i = 1; i < lags.length; i++)
      seen -= gaussIntegral((lag) => rate.at(time - lag) * unseen.at(lag), lags[i - 1], lags[i]);
    return seen;
  };
  const edges = edgesWithin(0, end, [...rateEdges, ...cuts, ...atoms.map(([lag]) => lag)]);
  return tabulate({ valueAt, edges, scale: 10 * rate.integral(end), path });
}
