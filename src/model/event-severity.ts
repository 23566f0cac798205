// From each event's rate, mean, deviation and exposure to the law of one event's loss.
import type { Beta } from "../model/severities/beta.js";
import type { Discrete, Mixture } from "./types.js";

// Below this share of the mean, a deviation is rounding in the file, and the loss is taken as certain.
const NEGLIGIBLE_DEVIATION = 1e-7;

/** Adds without the error that grows with the number of terms (Kahan). */
export function preciseSum(values: ArrayLike<number>): number {
  let sum = 0;
  let lost = 0;
  for (let i = 0; i < values.length; i++) {
    const term = values[i] - lost;
    const next = sum + term;
    lost = next - sum - term;
    sum = next;
  }
  return sum;
}

/** Whether a loss has secondary uncertainty, so that its exposure matters. */
export function isUncertain(mean: number, deviation: number): boolean {
  return mean > 0 && deviation > NEGLIGIBLE_DEVIATION * mean;
}

/** Collects events. Every one keeps its rate and its mean. */
export class EventSeverity {
  private readonly values: number[] = [];
  private readonly valueRates: number[] = [];
  private readonly betas: Beta[] = [];
  private readonly betaRates: number[] = [];

  /** The longest list in the severity. An event whose deviation is capped takes two places. */
  get outcomes(): number {
    return Math.max(this.values.length, this.betas.length + Math.min(this.values.length, 1));
  }

  /** @returns Whether the deviation was kept as well. */
  add(rate: number, mean: number, deviation: number, exposure: number): boolean {
    if (!isUncertain(mean, deviation) || mean >= exposure) {
      this.addCertain(rate, mean);
      return deviation <= NEGLIGIBLE_DEVIATION * mean;
    }
    const [share, rest] = [mean / exposure, (exposure - mean) / exposure];
    // The method of moments: the variance is mean·(exposure − mean)/(shape1 + shape2 + 1).
    const shapes = (mean / deviation) * ((exposure - mean) / deviation) - 1;
    if (share * shapes > 0 && shapes < Infinity) {
      this.betas.push({ type: "beta", shape1: share * shapes, shape2: rest * shapes, scale: exposure });
      this.betaRates.push(rate);
      return true;
    }
    if (!(shapes <= 0)) {
      // An exposure so far above the loss that a shape is out of range.
      this.addCertain(rate, mean);
      return false;
    }
    // The limit of betas as the shapes fall to 0. No law on [0, exposure] with this mean varies more.
    this.addCertain(rate * share, exposure);
    this.addCertain(rate * rest, 0);
    return shapes === 0;
  }

  private addCertain(rate: number, loss: number): void {
    this.values.push(loss);
    this.valueRates.push(rate);
  }

  /** The total rate, and the severity which is valid if that rate is finite and above 0. */
  finish(): { rate: number; severity: Discrete | Mixture } {
    const certainRate = preciseSum(this.valueRates);
    const rate = certainRate + preciseSum(this.betaRates);
    const weights = this.valueRates.map((one) => one / certainRate);
    const certain: Discrete = { type: "discrete", values: this.values, weights };
    if (this.betas.length === 0) return { rate, severity: certain };
    const components = certainRate > 0 ? [...this.betas, certain] : this.betas;
    const rates = certainRate > 0 ? [...this.betaRates, certainRate] : this.betaRates;
    return { rate, severity: { type: "mixture", weights: rates.map((one) => one / rate), components } };
  }
}
