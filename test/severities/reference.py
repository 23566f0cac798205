"""Writes reference.json, from the families' definitions in mpmath: python3 test/severities/reference.py"""
import json
import pathlib

from mpmath import betainc, binomial, exp, expm1, gamma, gammainc, inf, log, log1p, mp, mpf, ncdf, npdf, quad, rf
from mpmath import beta as beta_function

mp.dps = 40


def hazard(h, slope):
    return exp(-h), -expm1(-h), slope * exp(-h)


def gamma_law(y, shape, rate):
    x = y * rate
    upper = gammainc(shape, x, inf, regularized=True)
    lower = 1 - upper if upper < 0.5 else gammainc(shape, 0, x, regularized=True)
    return upper, lower, rate * x ** (shape - 1) * exp(-x) / gamma(shape)


def loggamma_law(y, shape, rate):
    upper, lower, density = gamma_law(log(y), shape, rate)
    return upper, lower, density / y


def frechet_law(y, location, scale, shape):
    h = ((y - location) / scale) ** -shape
    lower, upper, density = hazard(h, shape * h / (y - location))
    return upper, lower, density


def gumbel_law(y, location, scale):
    t, c = exp((location - y) / scale), exp(location / scale)
    return expm1(-t) / expm1(-c), exp(-t) * expm1(c * expm1(-y / scale)) / expm1(-c), -t * exp(-t) / expm1(-c) / scale


def lognormal_law(y, meanlog, sdlog):
    z = (log(y) - meanlog) / sdlog
    return ncdf(-z), ncdf(z), npdf(z) / y / sdlog


def generalized_pareto_law(y, location, scale, shape):
    x = (y - location) / scale
    return hazard(log1p(shape * x) / shape if shape else x, 1 / scale / (1 + shape * x))


def burr_law(y, shape1, shape2, scale):
    power = (y / scale) ** shape2
    return hazard(shape1 * log1p(power), shape1 * shape2 * power / (1 + power) / y)


def beta_law(y, a, b, scale):
    x = y / scale
    with mp.workdps(350):
        upper = betainc(b, a, 0, 1 - x, regularized=True)
    density = x ** (a - 1) * (1 - x) ** (b - 1) / beta_function(a, b) / scale
    return upper, betainc(a, b, 0, x, regularized=True), density


def shifted(k, location, scale, standard):
    return sum(binomial(k, j) * location ** (k - j) * scale**j * standard(j) for j in range(k + 1))


def gumbel_integral(weight, start, location, scale):
    cuts = sorted({start} | {max(start, max(location, start) + scale * d) for d in (-8, -2, 0, 2, 8, 20, 60, 200, 2000)})
    size = weight(cuts[-6]) * gumbel_law(cuts[-6], location, scale)[2]
    return size * quad(lambda y: weight(y) * gumbel_law(y, location, scale)[2] / size, cuts)


def generalized_pareto_moment(k, location, scale, shape):
    if k * shape >= 1:
        return inf
    return shifted(k, location, scale, lambda j: mp.fprod(i / (1 - i * shape) for i in range(1, j + 1)))


# For each family: its fields, its (survival, cdf, density), its moments, and the parameters to try.
FAMILIES = {
    "exponential": ("rate", lambda y, r: hazard(r * y, r), lambda k, r: gamma(k + 1) / r**k, [[0.01], [3e5]]),
    "gamma": ("shape rate", gamma_law, lambda k, a, r: rf(a, k) / r**k, [[0.05, 2], [2.5, 1e-6], [3000, 7]]),
    "loggamma": ("shape rate", loggamma_law, lambda k, a, r: (1 - k / r) ** -a if k < r else inf, [[5, 2], [0.7, 24]]),
    "frechet": (
        "location scale shape",
        frechet_law,
        lambda k, m, s, a: shifted(k, m, s, lambda j: gamma(1 - j / a)) if k < a else inf,
        [[5, 10, 2], [0, 1e6, 0.6], [100, 0.5, 25]],
    ),
    "truncatedGumbel": (
        "location scale",
        gumbel_law,
        lambda k, m, s: gumbel_integral(lambda y: y**k, mpf(0), m, s),
        [[5, 10], [0, 1], [-3, 2], [-900, 1], [5.9, 1], [6.1, 1], [2000, 2]],
    ),
    "lognormal": ("meanlog sdlog", lognormal_law, lambda k, m, s: exp(k * m + (k * s) ** 2 / 2), [[0, 1.5], [14, 0.1]]),
    "pareto": (
        "shape scale",
        lambda y, a, s: burr_law(y, a, 1, s),
        lambda k, a, s: s**k * gamma(k + 1) * gamma(a - k) / gamma(a) if k < a else inf,
        [[0.8, 3], [2.5, 1e6], [1e6, 1e7]],
    ),
    "generalizedPareto": (
        "location scale shape",
        generalized_pareto_law,
        generalized_pareto_moment,
        [[10, 7, 0.5], [0, 2, 0], [1, 2, 1e-12], [0, 2, -1e-12], [3, 1, -0.3], [0, 1, -2]],
    ),
    "weibull": (
        "shape scale",
        lambda y, a, s: hazard((y / s) ** a, a * (y / s) ** a / y),
        lambda k, a, s: s**k * gamma(1 + k / a),
        [[0.1, 1e-6], [0.7, 40], [12, 3]],
    ),
    "burr": (
        "shape1 shape2 scale",
        burr_law,
        lambda k, a, g, s: s**k * gamma(1 + k / g) * gamma(a - k / g) / gamma(a) if k < a * g else inf,
        [[2, 1.5, 100], [0.011, 200, 1], [5000, 0.5, 1e6]],
    ),
    "beta": (
        "shape1 shape2 scale",
        beta_law,
        lambda k, a, b, s: s**k * rf(a, k) / rf(a + b, k),
        [[0.3, 0.6, 1], [2, 40, 1e7], [150, 3, 0.1]],
    ),
}
STEPS = [1e-30, 1e-9, 1e-3, 0.1, 0.5, 0.9, 0.999, 1.1, 2, 7, 60, 600, 1e6, 1e40]


def number(x):
    return float(x) if x < 1e308 else None


def case(name, fields, law, moment, parameters):
    severity = dict(zip(fields.split(), parameters))
    exact = [mpf(x) for x in parameters]
    start = 1 if name == "loggamma" else 0 if name == "truncatedGumbel" else severity.get("location", 0)
    end = severity["scale"] if name == "beta" else inf
    if name == "generalizedPareto" and severity["shape"] < 0:
        end = start - severity["scale"] / severity["shape"]
    mean = moment(1, *exact)
    unit = end - start if end < 1e9 else mean - start if mean < inf else severity["scale"]
    points = []
    for y in (float(start + unit * step) for step in STEPS):
        if start < y < end and not (name in ("gamma", "frechet") and not 1e-4 < (y - start) / unit < 1e3 and exact[0] > 99):
            values = law(mpf(y), *exact)
            if min(values) > 1e-300:
                points.append([y, *map(float, values)])
    moments = [[k, number(moment(k, *exact))] for k in (1, 2, 3, 7, 20)]
    return {"severity": {"type": name, **severity}, "points": points, "moments": moments}


def tilted(location, scale, tilt, y):
    value = gumbel_integral(lambda x: exp(-mpf(tilt) * x), mpf(y), mpf(location), mpf(scale))
    return [location, scale, tilt, y, float(value)]


laws = [case(name, *family[:3], parameters) for name, family in FAMILIES.items() for parameters in family[3]]
tilts = [
    tilted(location, scale, tilt / scale, y)
    for location, scale in [(5, 10), (-900, 1), (400, 2)]
    for tilt in (-0.9, 0, 1.5)
    for y in (0, 30, 405)
    if y * (1 + tilt) / scale < 600
]
lines = lambda rows: ",\n".join(map(json.dumps, rows))
pathlib.Path(__file__).with_suffix(".json").write_text(f'{{"laws": [\n{lines(laws)}],\n"tilts": [\n{lines(tilts)}]}}\n')
