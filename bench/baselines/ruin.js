// Ruin by a horizon, by simulation in plain JavaScript. Claims come in order of time, so a path needs no sorting, and it
// stops as soon as it is ruined.
import { exponential } from "./cat-bond.js";

/** @param drawClaim Draws one size. */
export function simulateRuin(rate, drawClaim, { capital, premiumRate, horizon }, paths) {
  const [gap, premiums] = [premiumRate / rate, premiumRate * horizon];
  let ruined = 0;
  for (let path = 0; path < paths; path++) {
    let paid = -capital;
    for (let earned = gap * exponential(); earned < premiums; earned += gap * exponential()) {
      paid += drawClaim();
      if (paid > earned) {
        ruined++;
        break;
      }
    }
  }
  const probability = ruined / paths;
  return { probability, standardError: Math.sqrt((probability * (1 - probability)) / paths) };
}
