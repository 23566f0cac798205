// A programme on a period table needs no simulation: each period's claims are paid in their order.
import type { Side } from "./amounts.js";
import type { Treaty } from "./covers.js";
import { IDENTITY, SNAP } from "./payout.js";
import type { Table } from "./resolved.js";
import { paidRows } from "./table-rows.js";

/** Less than this share of the gross is what rounding leaves of a net of 0. */
const ROUNDING = 1e-14;

const inLayer = ({ franchise, retention, limit }: Treaty, loss: number): number =>
  loss > Math.max(franchise * (1 + SNAP), retention) ? Math.min(loss - retention, limit) : 0;

/** The same periods, each with the one amount that the side of the programme has in it. */
export function placedOnPeriods(table: Table, treaties: readonly Treaty[], side: Side): Table {
  const { weights, starts, losses } = paidRows(table.rows, table.payout);
  const amounts = new Float64Array(weights.length);
  const [used, paid] = [new Float64Array(treaties.length), new Float64Array(treaties.length)];
  const counts = treaties.map(({ index }) => (side === "retained" ? -1 : +(side === "ceded" || side === index)));
  for (let period = 0; period < amounts.length; period++) {
    let gross = 0;
    used.fill(0);
    paid.fill(0);
    for (let row = starts[period]; row < starts[period + 1]; row++) {
      gross += losses[row];
      for (let j = 0, loss = losses[row], taken = 0; j < treaties.length; j++) {
        const treaty = treaties[j];
        used[j] += treaty.isOnTotal ? loss : inLayer(treaty, loss);
        const excess = (treaty.isOnTotal ? inLayer(treaty, used[j]) : used[j]) - treaty.deductible;
        const soFar = treaty.share * Math.min(Math.max(excess, 0), treaty.cap);
        taken += soFar - paid[j];
        paid[j] = soFar;
        if (treaties[j + 1]?.stage === treaty.stage) continue;
        loss -= taken;
        taken = 0;
      }
    }
    const kept = side === "retained" ? gross : 0;
    const amount = counts.reduce((sum, count, j) => sum + count * paid[j], kept);
    amounts[period] = amount > ROUNDING * kept ? amount : 0;
  }
  const rows = { weights, starts: Uint32Array.from({ length: amounts.length + 1 }, (_, i) => i), losses: amounts };
  return { ...table, rows, payout: IDENTITY, totalsOnly: true, split: undefined };
}
