"""Writes reference.json: synthetic samples, and their fits by scipy. Run it in this folder."""
import json
import numpy as np
from scipy import optimize, special, stats

rng = np.random.default_rng(20)
digits = lambda xs: np.array([float(f"{x:.6g}") for x in xs])


def minimum(loss, start):
    best = np.array(start, float)
    for _ in range(4):
        options = dict(xatol=1e-10, fatol=1e-13, maxfev=4000)
        best = optimize.minimize(loss, best, method="Nelder-Mead", options=options).x
    return best


def standard_errors(loss, at):
    steps = np.diag(1e-4 * np.abs(at))
    hessian = [
        [(loss(at + a + b) - loss(at + a - b) - loss(at - a + b) + loss(at - a - b)) / (4 * a.sum() * b.sum()) for b in steps]
        for a in steps
    ]
    return np.sqrt(np.diag(np.linalg.inv(hessian)))


class Loggamma:
    def __init__(self, shape, rate): self.law = stats.gamma(shape, scale=1 / rate)
    def logpdf(self, y): return self.law.logpdf(np.log(y)) - np.log(y)
    def sf(self, y): return self.law.sf(np.log(np.maximum(y, 1)))
    def isf(self, q): return np.exp(self.law.isf(q))


class TruncatedGumbel:
    def __init__(self, location, scale): self.law = stats.gumbel_r(location, scale)
    def logpdf(self, y): return self.law.logpdf(y) - self.law.logsf(0)
    def sf(self, y): return self.law.sf(y) / self.law.sf(0)
    def isf(self, q): return self.law.isf(q * self.law.sf(0))


# Each law takes the threshold first, which only the generalized Pareto uses.
FAMILIES = {
    "exponential": (dict(rate=0.02), lambda t, rate: stats.expon(scale=1 / rate)),
    "gamma": (dict(shape=2.5, rate=0.1), lambda t, shape, rate: stats.gamma(shape, scale=1 / rate)),
    "loggamma": (dict(shape=6, rate=2.5), lambda t, *p: Loggamma(*p)),
    "frechet": (dict(location=5, scale=10, shape=2), lambda t, location, scale, shape: stats.invweibull(shape, location, scale)),
    "truncatedGumbel": (dict(location=12, scale=10), lambda t, *p: TruncatedGumbel(*p)),
    "lognormal": (dict(meanlog=3, sdlog=1.2), lambda t, meanlog, sdlog: stats.lognorm(sdlog, scale=np.exp(meanlog))),
    "pareto": (dict(shape=1.5, scale=40), lambda t, shape, scale: stats.lomax(shape, scale=scale)),
    "generalizedPareto": (dict(scale=8, shape=-0.2), lambda t, scale, shape: stats.genpareto(shape, t, scale)),
    "weibull": (dict(shape=0.7, scale=300), lambda t, shape, scale: stats.weibull_min(shape, scale=scale)),
    "burr": (dict(shape1=0.8, shape2=3, scale=20), lambda t, a, b, scale: stats.burr12(b, a, scale=scale)),
    "beta": (dict(shape1=2, shape2=2.5, scale=100), lambda t, a, b, scale: stats.beta(a, b, scale=scale)),
}


def severity_fit(truth, law, amounts, options):
    threshold, limit = options.get("threshold", 0), options.get("limit", np.inf)
    kept = np.sort(amounts[amounts >= threshold])
    exact, n = kept[kept < limit], len(kept)

    def loss(p):
        fitted = law(threshold, *p)
        value = fitted.logpdf(exact).sum() - n * np.log(fitted.sf(threshold))
        value += (n - len(exact)) * np.log(fitted.sf(limit)) if len(exact) < n else 0
        return -value if np.isfinite(value) else np.inf

    best = minimum(loss, list(truth.values()))
    errors = dict(zip(truth, standard_errors(loss, best)))
    if "shape" in truth and "location" in truth and best[0] < 0:
        # A Fréchet may not have negative losses.
        held = lambda p: loss(np.r_[0, p])
        best = np.r_[0, minimum(held, list(truth.values())[1:])]
        errors = dict(zip(list(truth)[1:], standard_errors(held, best[1:])))
    fitted = law(threshold, *best)
    u, top = (1 - fitted.sf(y) / fitted.sf(threshold) for y in (exact, limit))
    ranks = np.arange(1, len(u) + 1)
    # The Anderson-Darling integral, by Gauss's rule on each step of the empirical distribution.
    ends = np.r_[0, u, top]
    x, w = special.roots_legendre(200)
    steps = [(k / n, a + (b - a) * (x + 1) / 2, (b - a) / 2) for k, (a, b) in enumerate(zip(ends, ends[1:]))]
    return dict(
        options=options,
        parameters=dict(zip(truth, best)),
        standardErrors=errors,
        logLikelihood=-loss(best),
        kolmogorovSmirnov=max((ranks / n - u).max(), (u - (ranks - 1) / n).max(), abs(top - len(u) / n)),
        andersonDarling=n * sum(half * (w * (level - v) ** 2 / (v * (1 - v))).sum() for level, v, half in steps),
    )


def severity_case(family, truth, law):
    true = law(0, *truth.values())
    amounts = digits(true.isf(rng.random(200)))
    threshold, limit = digits([true.isf(0.9), true.isf(0.03)])
    choices = [{}, dict(threshold=threshold), dict(threshold=threshold, limit=limit)]
    return dict(family=family, amounts=list(amounts), fits=[severity_fit(truth, law, amounts, o) for o in choices])


def rate_case():
    start, end = 0.25, 14.6
    mixing = rng.gamma(3, 1 / 3, 15)
    season = lambda t, amplitude, peak: 1 + amplitude * np.cos(2 * np.pi * (t - peak))
    times = rng.uniform(start, end, rng.poisson(60 * (end - start)))
    times = digits(times[rng.random(len(times)) < mixing[(times - start).astype(int)] * season(times, 0.6, 0.7) / 6])
    edges = np.r_[np.arange(start, end), end]
    counts = np.histogram(times, edges)[0]

    def loss(rate, shape=None, amplitude=0, peak=0):
        means = rate * np.diff(edges + amplitude * np.sin(2 * np.pi * (edges - peak)) / (2 * np.pi))
        law = stats.poisson(means) if shape is None else stats.nbinom(shape, shape / (shape + means))
        placing = np.log(rate * season(times, amplitude, peak)).sum() + (special.gammaln(counts + 1) - counts * np.log(means)).sum()
        return -law.logpmf(counts).sum() - placing

    guess = dict(rate=10, shape=3, amplitude=0.6, peak=0.7)
    fits = {}
    for family, names in dict(
        poisson=["rate"], mixedPoisson=["rate", "shape"], seasonal=["rate", "amplitude", "peak"], seasonalMixedPoisson=list(guess)
    ).items():
        of = lambda p: loss(**dict(zip(names, p)))
        best = minimum(of, [guess[name] for name in names])
        errors = dict(zip(names, standard_errors(of, best)))
        fits[family] = dict(parameters=dict(zip(names, best)), standardErrors=errors, logLikelihood=-of(best))
    return dict(times=list(times), start=start, end=end, fits=fits)


# G, and g where the likelihood is smooth enough for a general optimiser.
KERNELS = {
    "decay": (dict(rate=3), lambda s, r: -np.expm1(-r * s) / r, lambda s, r: np.exp(-r * s)),
    "regimeSwitching": (dict(duration=0.4, level=0.1), lambda s, d, l: np.minimum(s, d) + l * np.maximum(s - d, 0), None),
    "linearResponse": (dict(immediate=0.3, duration=0.5), lambda s, i, d: i + (1 - i) * np.minimum(s / d, 1), None),
    "exponentialResponse": (dict(immediate=0.3, rate=4), lambda s, i, r: 1 - (1 - i) * np.exp(-r * s), lambda s, i, r: (1 - i) * r * np.exp(-r * s)),
    "rationalResponse": (dict(immediate=0.3, halfTime=0.1), lambda s, i, h: i + (1 - i) * s / (s + h), lambda s, i, h: (1 - i) * h / (s + h) ** 2),
}


def arrivals_case(kernel, fields, G, g):
    """Equation (17) of Schmidt's paper, summed directly, for three records of two catastrophes each."""
    end, truth = 3, dict(baseline=4, scale=25 if "immediate" in fields else 60, **fields)

    def compensator(shots, t, baseline, scale, *p):
        return baseline * t + scale * sum(size * np.where(t >= time, G(np.maximum(t - time, 0), *p), 0) for time, size in shots)

    records, grid = [], np.arange(1, 30001) / 1e4
    for _ in range(3):
        shots = list(zip(np.round([rng.uniform(0.3, 0.6), rng.uniform(1.2, 1.8)], 2), np.round(rng.uniform(0.5, 1.5, 2), 2)))
        levels = compensator(shots, grid, *truth.values())
        records.append((shots, grid[np.searchsorted(levels, rng.uniform(0, levels[-1], rng.poisson(levels[-1])))]))
    pooled = np.sort(np.concatenate([claims for _, claims in records]))
    counts = np.searchsorted(pooled, pooled, side="right")

    def distance(p):
        gaps = (counts - sum(compensator(shots, pooled, *p) for shots, _ in records)) / 3
        return np.sqrt((gaps**2).sum() / 3) if min(p) >= 0 else np.inf

    def loss(p):
        baseline, scale, *rest = p
        total = 0
        for shots, t in records:
            density = baseline + scale * sum(size * np.where(t >= time, g(np.maximum(t - time, 0), *rest), 0) for time, size in shots)
            for time, size in shots if "immediate" in fields else []:
                density = np.where(t == time, scale * size * rest[0], density)
            total += compensator(shots, np.array(end), *p) - np.log(density).sum()
        return total

    def solved(of):
        best = minimum(of, list(truth.values()))
        return dict(parameters=dict(zip(truth, best)), value=float(of(best)))

    written = [dict(catastrophes=[dict(time=t, size=s) for t, s in shots], claims=list(claims), end=end) for shots, claims in records]
    return dict(kernel=kernel, records=written, distance=solved(distance), likelihood=g and solved(loss))


with np.errstate(all="ignore"):
    reference = dict(
        severities=[severity_case(family, *rest) for family, rest in FAMILIES.items()],
        rates=rate_case(),
        arrivals=[arrivals_case(kernel, *rest) for kernel, rest in KERNELS.items()],
    )
with open("reference.json", "w") as file:
    json.dump(reference, file, separators=(",", ":"))
