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


def inverse_gaussian_law(y, mean, shape):
    with mp.workdps(150):
        a, b = (mp.sqrt(shape / y) * (y / mean + sign) for sign in (-1, 1))
        if abs(a) > 100:
            return 0, 0, 0
        far = exp(2 * shape / mean) * ncdf(-b)
        return ncdf(-a) - far, ncdf(a) + far, mp.sqrt(shape / y**3) * npdf(a)


def inverse_gaussian_moment(k, mean, shape):
    ratio = shape / mean
    return mean**k * mp.sqrt(2 * ratio / mp.pi) * exp(ratio) * mp.besselk(k - mpf(1) / 2, ratio)


def inverse_gamma_law(y, shape, scale):
    lower, upper, density = gamma_law(1 / y, shape, scale)
    return upper, lower, density / y**2


def partial_loss_law(y, b, g, scale):
    """Bernegger's survival function, given that the loss is not total."""
    with mp.workdps(150):
        b += mpf(10) ** -60
        survival = lambda x: (1 - b) / ((g - 1) * b ** (1 - x) + 1 - g * b)
        x, partial = y / scale, 1 - 1 / g
        slope = survival(x) ** 2 * (g - 1) * b ** (1 - x) * -log(b) / (1 - b)
        return (survival(x) - 1 / g) / partial, (1 - survival(x)) / partial, slope / partial / scale


def partial_loss_moment(k, b, g, scale):
    cuts = sorted({mpf(0), *(mpf(10) ** -j for j in range(1, 14)), *(mpf(j) / 20 for j in range(1, 21))})
    return scale**k * quad(lambda x: k * x ** (k - 1) * partial_loss_law(x, b, g, 1)[0], cuts)


def swiss_re(c):
    return exp(mpf("3.1") - mpf("0.15") * c * (1 + c)), exp((mpf("0.78") + mpf("0.12") * c) * c)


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
    "singlePareto": (
        "shape min",
        lambda y, a, m: hazard(a * log(y / m), a / y),
        lambda k, a, m: a * m**k / (a - k) if k < a else inf,
        [[0.7, 3], [2.5, 1e6], [400, 0.1]],
    ),
    "inverseGaussian": (
        "mean shape",
        inverse_gaussian_law,
        inverse_gaussian_moment,
        [[3.72, 2.62], [1, 1e-6], [1e5, 1e3], [1, 0.05], [2, 3000]],
    ),
    "inverseGamma": (
        "shape scale",
        inverse_gamma_law,
        lambda k, a, s: s**k / rf(a - k, k) if k < a else inf,
        [[0.5, 0.5], [2.58, 5.88e6], [60, 3]],
    ),
    "uniform": (
        "min max",
        lambda y, a, b: ((b - y) / (b - a), (y - a) / (b - a), 1 / (b - a)),
        lambda k, a, b: (b ** (k + 1) - a ** (k + 1)) / (k + 1) / (b - a),
        [[0, 3], [1e6, 1e6 + 1]],
    ),
    "mbbefd": (
        "b g scale",
        partial_loss_law,
        partial_loss_moment,
        [[3, 30, 200], [1, 10, 1], [0.25, 4, 5], [1e-9, 1e7, 1e6], [1e4, 1e6, 1], [0.5, 1.001, 1]],
    ),
    "mbbefd c": (
        "c scale",
        lambda y, c, scale: partial_loss_law(y, *swiss_re(c), scale),
        lambda k, c, scale: partial_loss_moment(k, *swiss_re(c), scale),
        [[1.5, 1], [4.0734742, 10], [8, 1e6]],
    ),
}
STEPS = [1e-30, 1e-9, 1e-3, 0.1, 0.5, 0.9, 0.999, 1.1, 2, 7, 60, 600, 1e6, 1e40]


def number(x):
    return float(x) if x < 1e308 else None


def case(name, fields, law, moment, parameters):
    severity = dict(zip(fields.split(), parameters))
    exact = [mpf(x) for x in parameters]
    start = 1 if name == "loggamma" else 0 if name == "truncatedGumbel" else severity.get("location", 0)
    start = severity.get("min", start)
    end = severity["scale"] if name in ("beta", "mbbefd") else severity.get("max", inf)
    if name == "generalizedPareto" and severity["shape"] < 0:
        end = start - severity["scale"] / severity["shape"]
    mean = moment(1, *exact)
    unit = end - start if end < 1e9 else mean - start if mean < inf else severity.get("scale", start)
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


laws = [case(name.split()[0], *family[:3], parameters) for name, family in FAMILIES.items() for parameters in family[3]]
tilts = [
    tilted(location, scale, tilt / scale, y)
    for location, scale in [(5, 10), (-900, 1), (400, 2)]
    for tilt in (-0.9, 0, 1.5)
    for y in (0, 30, 405)
    if y * (1 + tilt) / scale < 600
]
lines = lambda rows: ",\n".join(map(json.dumps, rows))
pathlib.Path(__file__).with_suffix(".json").write_text(f'{{"laws": [\n{lines(laws)}],\n"tilts": [\n{lines(tilts)}]}}\n')
