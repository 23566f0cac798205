// Parts that share a driver.
import { arrivalsOf } from "../model/arrivals/index.js";
import { checkDiscountable } from "../model/drivers.js";
import { IDENTITY } from "../model/payout.js";
import { NO_LOADING, type Driven, type Shared } from "../model/resolved.js";
import type { Poisson } from "../model/types.js";
import { edgesBetween } from "../engine/arithmetic.js";
import type { Cell } from "./cells.js";
import { timelineOf } from "./curves.js";
import { UNIT } from "./laws.js";
import type { Stream } from "./streams.js";
import { processTree, streamsOf, type Tree } from "./tree.js";

/** The shared points, what each brings to the parts, and the claims that come apart from them. */
interface Split {
  readonly points: Stream;
  readonly lines: readonly Stream[];
  readonly apart: readonly Stream[];
}

/** Only the longest of the parts' perpetuities has every point that matters. */
const longest = (streams: readonly Stream[]): Stream =>
  streams.reduce((first, second) => (second.horizon > first.horizon ? second : first));

function catastrophesOf(parts: readonly Driven[], inLargest: boolean): Split {
  const streams = parts.flatMap((part) => streamsOf(processTree(part, inLargest)));
  const lines = streams.filter(({ kind }) => kind === "catastrophes");
  // A stationary past goes back as far as the slowest part remembers.
  const { cells } = lines.reduce((first, second) => (second.cells[0]?.from < first.cells[0]?.from ? second : first));
  const recent = longest(lines);
  return {
    points: {
      ...recent,
      cells: [...cells.filter(({ from }) => from < 0), ...recent.cells.filter(({ from }) => from >= 0)],
    },
    lines,
    apart: streams.filter((stream) => !lines.includes(stream)),
  };
}

/** A measure draws each part's claim from an envelope and thins it, so events are drawn at the product of the envelopes. */
function eventsOf(parts: readonly Driven[], inLargest: boolean): Split {
  const whole = longest(parts.map((part) => processTree(part, inLargest) as Stream));
  const { horizon } = whole;
  const lines = parts.map((part) => {
    const model = { ...part.model, horizon, arrivals: { type: "poisson", rate: 1 } as const };
    return processTree({ ...part, model, loading: { ...part.loading, psi: NO_LOADING.psi } }, inLargest) as Stream;
  });
  const rate = timelineOf((parts[0].model.arrivals as Poisson).rate, horizon, `${whole.path}.arrivals.rate`);
  const edges = edgesBetween(
    0,
    horizon,
    lines.flatMap(({ cells }) => cells.flatMap(({ from, to }) => [from, to])),
  );
  const cells = edges.slice(1).map((to, i): Cell => {
    const [from, middle] = [edges[i], (edges[i] + to) / 2];
    const envelopes = lines.map((line) => line.cells.find((cell) => cell.from <= middle && middle < cell.to));
    const mass = envelopes.reduce(
      (product, cell) => (cell ? (product * cell.mass) / (cell.to - cell.from) : 0),
      whole.points.factor * (rate.integral(to) - rate.integral(from)),
    );
    return { from, to, mass, law: UNIT };
  });
  const points = { ...whole.points, rate, sizes: UNIT, measure: undefined };
  return {
    points: { ...whole, points, delayed: undefined, cells: cells.filter(({ mass }) => mass > 0) },
    lines,
    apart: [],
  };
}

export function sharedTree(shared: Shared, inLargest: boolean): Tree {
  const { parts, occurrences } = shared;
  const { hasOccurrences, isInstant } = arrivalsOf(parts[0].model.arrivals).sharing ?? {};
  if (!hasOccurrences) {
    const streams = parts.map((part) => processTree(part, inLargest) as Stream);
    const sharing = streams.map((stream) => ({
      ...stream,
      count: stream.count && { ...stream.count, isShared: true },
    }));
    return { kind: "sum", parts: sharing, sharesMixing: true };
  }
  if (!inLargest) checkDiscountable(shared);
  const { points, lines, apart } = (isInstant ? eventsOf : catastrophesOf)(parts, inLargest);
  const payout = occurrences ?? IDENTITY;
  const terms = { payout, interest: undefined, logGrowth: 0, counted: false, keepsClaims: !occurrences };
  const alone = apart.map((stream) => ({ ...stream, payout: stream.payout.followedBy(payout) }));
  return { kind: "sum", parts: [{ ...points, ...terms, lines }, ...alone] };
}
