// The likelihood of a Hawkes process with an exponential kernel, by Ozaki's recursion.
import { get } from "../memory";

/** @param times In order, from 0 to `years`. Each adds `jump` to the intensity. */
export function hawkesLogLikelihood(times: usize, count: i32, years: f64, baseline: f64, decay: f64, jump: f64): f64 {
  let sum = -baseline * years;
  let echoes = 0.0;
  for (let i = 0; i < count; i++) {
    const time = get(times, i);
    if (i > 0) echoes = (echoes + 1) * Math.exp(decay * (get(times, i - 1) - time));
    sum += Math.log(baseline + jump * echoes) + (jump * Math.expm1(decay * (time - years))) / decay;
  }
  return sum;
}
