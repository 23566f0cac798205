// How many points a process has, where that is not simply Poisson. A count law is a sampler and a case here.
import { drawOne } from "./laws";
import { record, whole } from "./plan";
import { aside, setAside, startStream, STATE, uniform } from "./random";
import { binomial, gamma } from "./variates";

/** As in src/simulate/plan.ts. The first three multiply a Poisson rate, and the rest give the count itself. */
const enum Sampler {
  Poisson,
  GammaMixing,
  Mixing,
  Binomial,
  Table,
}

/** Drawn afresh each time that its group runs. The parts of the group start their shared draws from it. */
@unmanaged
export class Seed {
  kind: f64;
  bits: f64;
}


@unmanaged
export class Count {
  sampler: f64;
  a: f64;
  b: f64;
  /**
   * If above 0, a draw with no point will be thrown away, so it need not come as often as it should. This is then the
   * expected number of points, and it lets a claim be found at once however rare it is.
   */
  given: f64;
  /** Set if other parts make the same draws. */
  seed: f64;

  get isExact(): bool {
    return this.sampler >= Sampler.Binomial;
  }

  drawFor(period: f64): f64 {
    if (this.seed == 0) return this.draw();
    const firstWords = v128.load(STATE);
    const lastWords = v128.load(STATE, 16);
    const lastAside = aside;
    startStream(<u64>record<Seed>(this.seed).bits, <u64>period);
    const value = this.draw();
    v128.store(STATE, firstWords);
    v128.store(STATE, lastWords, 16);
    setAside(lastAside);
    return value;
  }

  private draw(): f64 {
    switch (whole(this.sampler)) {
      case Sampler.Poisson:
        return 1;
      case Sampler.GammaMixing:
        return this.given > 0 ? this.gammaGivenPoint() : gamma(this.a) / this.a;
      case Sampler.Binomial:
        return this.given > 0 ? this.binomialGivenPoint() : binomial(this.a, this.b);
      default:
        return drawOne(this.a);
    }
  }

  /** The density times 1 − exp(−mean·x), by rejection from the gamma that is biased by size. */
  private gammaGivenPoint(): f64 {
    while (true) {
      const mixing = gamma(this.a + 1) / this.a;
      const mean = this.given * mixing;
      if (uniform() * mean <= -Math.expm1(-mean)) return mixing;
    }
  }

  /** The first risk to claim is geometric, and those after it are free. */
  private binomialGivenPoint(): f64 {
    const logMiss = Math.log1p(-this.b);
    const before = floor(Math.log1p(uniform() * Math.expm1(this.a * logMiss)) / logMiss);
    return 1 + binomial(max(this.a - 1 - before, 0), this.b);
  }
}
