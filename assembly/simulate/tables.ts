// A table whose outcomes, periods or events, each bring several claims.
import { get, set } from "../memory";
import { CAPACITY, points } from "./batch";
import { Terms } from "./claims";
import { choose } from "./laws";
import { addressOf, record, whole } from "./plan";
import { uniform } from "./random";
import { tally } from "./tally";
import { poisson } from "./variates";
import { spend } from "./work";


@unmanaged
export class Table {
  kind: f64;
  terms: f64;
  /** Of the number of an outcome. */
  choice: f64;
  starts: f64;
  losses: f64;
  years: f64;
  /** Events a year, or −1 if each year is one period. */
  rate: f64;

  run(): f64 {
    const terms = record<Terms>(this.terms);
    const arePeriods = this.rate < 0;
    const draws = arePeriods ? this.years : poisson(this.rate * this.years);
    tally.total = 0;
    for (let draw = 0.0; draw < draws; draw++) {
      const outcome = whole(choose(this.choice));
      const first = whole(get(addressOf(this.starts), outcome));
      const count = whole(get(addressOf(this.starts), outcome + 1)) - first;
      spend(count + 1, terms.process);
      // A period has no times, so its claims are spaced evenly, to keep their order.
      const start = arePeriods ? draw : this.years * uniform();
      const spacing = arePeriods ? 1.0 / <f64>count : 0;
      for (let done = 0; done < count; done += CAPACITY) {
        points.count = min(count - done, CAPACITY);
        for (let i = 0; i < points.count; i++) {
          set(points.times, i, start + spacing * (<f64>(done + i) + 0.5));
          set(points.sizes, i, get(addressOf(this.losses), first + done + i));
        }
        terms.settle(points);
      }
    }
    return tally.total;
  }
}
