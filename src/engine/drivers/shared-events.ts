// Poisson events that each bring one claim to every part. Their total is a sum over the events, of the sum of the claims.
import { areValuedAlike } from "../../model/drivers.js";
import { pathTo } from "../../model/errors.js";
import { sizeAt } from "../../model/models.js";
import { IDENTITY } from "../../model/payout.js";
import type { Poisson } from "../../model/types.js";
import { cached, edgesBetween, once, power, total } from "../arithmetic.js";
import { combine } from "../estimate.js";
import { Compound } from "../inversion/compound.js";
import { sizeOfModel } from "../laws/index.js";
import { largestLaw } from "../laws/largest.js";
import { SumLaw } from "../laws/sum.js";
import { biasedBySize } from "../measure/biased.js";
import { Atoms } from "../measure/atoms.js";
import { jumpsOfMeasure, merged, totalMass } from "../measure/jumps.js";
import { edgesOf, ruleOf, subdivide } from "../mesh.js";
import { atomsOnly, massOf, momentOf, type Measure } from "../measure/measure.js";
import { paidMeasure } from "../measure/payout.js";
import { probesOf } from "../sources/slices.js";
import { timePanelsOf } from "../sources/time-panels.js";
import { claimFactors, claimSource } from "../sources/claims.js";
import { jumpsOf } from "../sources/jumps-of.js";
import type { Sizes } from "../sources/sizes.js";
import { type Source } from "../sources/source.js";
import { blended, drawOf, oneDraw, scaledFactors, sumOfProcesses, withSize } from "./compose.js";
import { byOrder, cumulantFromMoments, momentAbout } from "./cumulants.js";
import { POISSON, type Process } from "./driver.js";
import { poissonProcess } from "./poisson.js";
import type { Joint, Line, Sharing } from "./shared.js";

/** What one event brings to a part. A tilt leaves it a `mass` other than 1, that of a claim of 0 included. */
interface Claim {
  readonly measure: Measure;
  readonly mass: number;
  /** Its worth, next to that of a claim of the first part. */
  readonly factor: number;
}

const weighted = (measure: Measure, weight: number): Measure =>
  weight === 1 ? measure : merged(jumpsOfMeasure(measure, weight));

function drawProcess({ measure, mass, factor }: Claim): Process {
  const law = weighted(measure, 1 / mass);
  const rest = 1 - massOf(law);
  return {
    factors: once(() => scaledFactors([oneDraw(law, rest > 1e-14 ? rest : 0)], factor)),
    cumulant: byOrder((order) => cumulantFromMoments((n) => combine([[power(factor, n), momentOf(law, n)]]), order)),
    refinable: false,
  };
}

const massOfEvent = (claims: readonly Claim[]): number => claims.reduce((product, { mass }) => product * mass, 1);

export function sharedEvents(lines: readonly Line<Poisson>[], sharing: Sharing): Joint {
  const [{ claims: first, arrivals }] = lines;
  const { level, effort } = first.resolution;
  const { occurrences, isForLargest } = sharing;
  const gross = lines.map(({ claims }) => claimSource({ ...claims, payout: IDENTITY }, arrivals.rate));
  const isTilted = first.loading.gamma !== 0 || first.loading.constantGamma !== 0;
  const areAlike = lines.every(({ claims }) => claims.nominal) || areValuedAlike(lines.map(({ part }) => part));
  const isSteady = areAlike && gross.every(({ sizes }) => sizes.base && !sizes.tilt);
  const refinable = !isSteady || gross.some(({ sizes }) => sizes.refinable);

  const end = Math.max(...gross.map(({ edges }) => edges[edges.length - 1]));
  const known = new Map<number, Claim[]>();
  const claimsAt = (time: number): Claim[] =>
    cached(known, time, () =>
      lines.map(({ claims }, i) => {
        const [measure, times] = [gross[i].sizes.at(time), Float64Array.of(time)];
        const path = pathTo(claims.path, "severity");
        const zero = (): number =>
          sizeOfModel(sizeAt(claims.severity, time, path), claims.resolution, path).mass(0, effort).value;
        return {
          measure: paidMeasure(measure, claims.payout),
          mass: isTilted ? massOf(measure) + zero() : 1,
          factor: areAlike ? 1 : claimFactors(claims, times)[0] / claimFactors(first, times)[0],
        };
      }),
    );
  const sumOf = (claims: readonly Claim[], lessIndex = 0): SumLaw =>
    new SumLaw(claims.map(drawProcess), [], () => sharing.tailIndex() - lessIndex, effort);

  const eventAt = (time: number): Measure => {
    const [claims, traits] = [claimsAt(time), { inverted: false, refinable }];
    const law =
      isForLargest && !occurrences ? largestLaw(new Compound(sumOf(claims).factors()), 0, traits) : sumOf(claims);
    return weighted(paidMeasure(law.measure(), occurrences ?? IDENTITY), massOfEvent(claims));
  };
  const sourceOf = (measureAt: (time: number) => Measure): Source => {
    const made = new Map<number, Measure>();
    const at = (time: number): Measure => cached(made, isSteady ? 0 : time, () => measureAt(isSteady ? 0 : time));
    const breaks = gross.flatMap(({ sizes }) => sizes.breaks);
    const sizes: Sizes = {
      at,
      base: isSteady ? at(0) : undefined,
      byFunction: !isSteady,
      breaks,
      refinable,
      tabulated: true,
    };
    const edges = edgesBetween(
      0,
      end,
      gross.flatMap(({ edges }) => edges),
    );
    return { ...gross[0], edges, sizes, regular: isSteady ? gross[0].regular : undefined };
  };
  const moves = lines.some(({ claims }) => !claims.nominal);

  /** The claims of an event that is chosen in proportion to one of them, and the mean of that one. */
  const biasedAt = (line: number, time: number): { sum: SumLaw; mean: number } => {
    const claims = claimsAt(time);
    const { measure, mass, factor } = claims[line];
    const biased = biasedBySize(measure);
    const own = massOf(biased) > 0 ? { measure: biased, mass: massOf(biased), factor } : claims[line];
    return { sum: sumOf(claims.with(line, own), 1), mean: (factor * massOf(biased) * massOfEvent(claims)) / mass };
  };

  // With no layer on the sum, the product of the claims' transforms goes straight into the count's. Where that changes
  // in time, it is taken at the nodes of a quadrature, unless claims have atoms, which time would smear.
  const isFixed = isSteady && !moves;
  if (
    !occurrences &&
    end > 0 &&
    (isFixed || (!isSteady && !gross[0].endless && claimsAt(0).every(({ measure }) => measure.atoms.count === 0)))
  ) {
    const panels = edgesBetween(
      0,
      end,
      gross.flatMap((source) => edgesOf(timePanelsOf(source, probesOf(source), level))),
    );
    const rule = ruleOf(
      subdivide(
        panels,
        (times) => [gross[0].rate(times)],
        () => undefined,
      ),
    );
    const worths = gross[0].factor(rule.nodes);
    const nodes = isFixed
      ? [{ time: 0, events: total(rule.weights), worth: 1 }]
      : Array.from(rule.nodes, (time, i) => ({ time, events: rule.weights[i], worth: worths[i] }));
    const processes = nodes.map(({ time, events, worth }): Process => {
      const [sum, count] = [sumOf(claimsAt(time)), events * massOfEvent(claimsAt(time))];
      const ones = atomsOnly(new Atoms({ values: Float64Array.of(1), masses: Float64Array.of(1) }));
      return {
        factors: once(() => [
          withSize({ driver: POISSON, jumps: [jumpsOfMeasure(ones, count)] }, scaledFactors(sum.factors(), worth)),
        ]),
        cumulant: (order) =>
          combine([[count * power(worth, order), momentAbout((n) => sum.cumulant(n, effort), 0, order)]]),
        refinable,
        tabulated: gross.some(({ sizes }) => sizes.tabulated),
      };
    });
    const process = sumOfProcesses(processes);
    const biasedBy: Joint["biasedBy"] = (line) => {
      const choices = nodes.map(({ time, events, worth }) => {
        const { sum, mean } = biasedAt(line, time);
        return [events * worth * mean, scaledFactors(sum.factors(), worth)] as const;
      });
      const mean = total(choices.map(([weight]) => weight));
      const shares = choices.map(([weight, factors]) => [weight / mean, factors] as const);
      return { factors: [...process.factors(), ...(isFixed ? choices[0][1] : [blended(shares, () => 0)])], mean };
    };
    return { process, biasedBy };
  }

  const process = poissonProcess(sourceOf(eventAt), level, moves);
  const biasedBy: Joint["biasedBy"] = (line) => {
    const source = sourceOf((time) => {
      const { sum, mean } = biasedAt(line, time);
      return weighted(sum.measure(), mean);
    });
    const rate: Source["rate"] = (offsets) => {
      const factors = source.factor(offsets);
      return source.rate(offsets).map((value, i) => value * factors[i]);
    };
    const jumps = jumpsOf({ ...source, rate, regular: undefined }, level);
    return { factors: [...process.factors(), drawOf(jumps)], mean: totalMass(jumps) };
  };
  return { process, biasedBy };
}
