// The registry of families. A new one is a file in this folder, and a line here.
//
// A family is an unmanaged class laid over its parameters, with these methods:
//   start(), end()                   the ends of its support
//   tail(ys, target, count, upper)   its survival or its cdf, at any y; target may be ys
//   logConstant() + logKernel(pair)  its log density within the support, where NaN stands for a density of 0
//   quantile(p, q)                   for 0 < p = 1 − q < 1, of which the smaller is exact
//   moment(order)
//   draw(target, count)              it may also write the element after an odd count
// It may offer these:
//   atom()                           the probability of its upper end. The methods above are then of the rest of the law
//   premium(gamma, interest, horizon), or premiums(columns, target, count)
//                                    the Esscher premium of discounted claims, or NaN to leave it to the general path
import { Beta } from "./beta";
import { Burr } from "./burr";
import { Exponential } from "./exponential";
import { Frechet } from "./frechet";
import { Gamma } from "./gamma";
import { GeneralizedPareto } from "./generalized-pareto";
import { InverseGamma } from "./inverse-gamma";
import { InverseGaussian } from "./inverse-gaussian";
import { Loggamma } from "./loggamma";
import { Lognormal } from "./lognormal";
import { Mbbefd } from "./mbbefd";
import { Pareto } from "./pareto";
import { SinglePareto } from "./single-pareto";
import { TruncatedGumbel } from "./truncated-gumbel";
import { Uniform } from "./uniform";
import { Weibull } from "./weibull";

/**
 * Calls `task.run` with the family of this code. A module compiles only the methods that its tasks call, so the
 * samplers are in the simulator alone.
 */
// prettier-ignore
export function withFamily<Task>(task: Task, code: i32, parameters: usize, target: usize, count: i32): void {
  switch (code) {
    case 0: return task.run<Exponential>(changetype<Exponential>(parameters), target, count);
    case 1: return task.run<Gamma>(changetype<Gamma>(parameters), target, count);
    case 2: return task.run<Loggamma>(changetype<Loggamma>(parameters), target, count);
    case 3: return task.run<Frechet>(changetype<Frechet>(parameters), target, count);
    case 4: return task.run<TruncatedGumbel>(changetype<TruncatedGumbel>(parameters), target, count);
    case 5: return task.run<Lognormal>(changetype<Lognormal>(parameters), target, count);
    case 6: return task.run<Pareto>(changetype<Pareto>(parameters), target, count);
    case 7: return task.run<GeneralizedPareto>(changetype<GeneralizedPareto>(parameters), target, count);
    case 8: return task.run<Weibull>(changetype<Weibull>(parameters), target, count);
    case 9: return task.run<Burr>(changetype<Burr>(parameters), target, count);
    case 10: return task.run<Beta>(changetype<Beta>(parameters), target, count);
    case 11: return task.run<SinglePareto>(changetype<SinglePareto>(parameters), target, count);
    case 12: return task.run<InverseGaussian>(changetype<InverseGaussian>(parameters), target, count);
    case 13: return task.run<InverseGamma>(changetype<InverseGamma>(parameters), target, count);
    case 14: return task.run<Uniform>(changetype<Uniform>(parameters), target, count);
    case 15: return task.run<Mbbefd>(changetype<Mbbefd>(parameters), target, count);
    default: unreachable();
  }
}
