"""Writes synthetic reference values at seeded random arguments, with mpmath at 100 digits.

    python3 test/numerics/reference.py > test/numerics/reference.json

An argument multiplies the number of cases. Each case is its arguments followed by the expected value.
"""

import json
import math
import random
import sys

import mpmath
from mpmath import mp, mpf, exp, expm1, inf, log, loggamma

mp.dps = 100
random.seed(1)
TIMES = int(sys.argv[1]) if len(sys.argv) > 1 else 1
TINY = mpf(10) ** -90
uniform, choice = random.uniform, random.choice


def spread(low, high):
    return math.exp(uniform(math.log(low), math.log(high)))


def signed(low, high):
    return choice([-1, 1]) * spread(low, high)


def fraction(level):
    """b0 + a1/(b1 + a2/(b2 + …)) by Lentz's method, where level(n) is (an, bn)."""
    value = c = level(0)[1]
    d, n = 0, 0
    while n < 2 or abs(c * d - 1) > TINY:
        n += 1
        a, b = level(n)
        c, d = b + a / c, 1 / (b + a * d)
        value *= c * d
    return value


def gamma_tails(a, x):
    """P and Q. mpmath's own gammainc does not converge for large shapes."""
    if a < 100:
        return mpmath.gammainc(a, 0, x, regularized=True), mpmath.gammainc(a, x, inf, regularized=True)
    factor = exp(a * log(x) - x - loggamma(a))
    if x > a:
        q = factor / fraction(lambda n: (n * (a - n), x + 2 * n + 1 - a))
        return 1 - q, q
    p = factor / fraction(lambda n: (n // 2 * x if n % 2 == 0 else -(a + n // 2) * x, a + n))
    return p, 1 - p


def gamma_density(a, x):
    return exp((a - 1) * log(x) - x - loggamma(a))


def log_beta(a, b):
    return loggamma(a) + loggamma(b) - loggamma(a + b)


def beta_p(a, b, x, y):
    x, y = (x, 1 - x) if x < y else (1 - y, y)
    if x > (a + 1) / (a + b + 2):
        return 1 - beta_p(b, a, y, x)

    def level(n):
        m = n // 2
        top = m * (b - m) if n % 2 == 0 else -(a + m) * (a + b + m)
        return (top * x / ((a + n - 1) * (a + n)) if n else 0), mpf(1)

    return exp(a * log(x) + b * log(y) - log_beta(a, b)) / a / fraction(level)


def normal_tail(z):
    return mpmath.erfc(z / mpmath.sqrt(2)) / 2


def normal_tail_inverse(q):
    return mpmath.findroot(lambda z: log(normal_tail(z) / q), mpmath.sqrt(-2 * log(q)) - 1)


def gumbel_premium(location, scale, gamma, interest, horizon):
    """The difference of the transform at both ends, with 1e-35 in place of a zero."""
    gamma, interest = gamma or mpf(10) ** -35, interest or mpf(10) ** -35
    c = exp(location / scale)

    def transform(u):
        a = 1 + scale * u
        if u == inf:
            return 0
        share = 1 if c > 1e4 + 10 * a else gamma_tails(a, c)[0]
        return exp(loggamma(a) - location * u) * share / -expm1(-c)

    return (transform(gamma * exp(-interest * horizon)) - transform(gamma)) / (interest * gamma)


def gamma_arguments():
    a = choice([spread(1e-6, 1e7), spread(0.1, 100)])
    near = a + uniform(-1, 1) * choice([3, 12, 38]) * math.sqrt(a)
    seam = choice([2, a + 1, 0.3 * a, 2.35 * a]) * uniform(0.98, 1.02)
    return a, abs(choice([near, near, seam, a * spread(0.01, 10), spread(1e-300, 1), spread(0.01, 700)]))


def beta_arguments():
    a, b = (choice([spread(1e-6, 1e7), spread(0.1, 100)]) for _ in range(2))
    width = math.sqrt(1 / (a + 0.3) + 1 / (b + 0.3)) * choice([2, 12, 38])
    odds = (a + 1) / (b + 1) * math.exp(uniform(-1, 1) * width)
    return a, b, odds / (1 + odds), 1 / (1 + odds)


def gumbel_arguments():
    scale = spread(1e-3, 1e6)
    location = scale * choice([uniform(-5, 8), uniform(-5, 8), signed(1, 900)])
    interest = choice([0, 1e-12, signed(1e-6, 0.5), signed(0.01, 0.5)])
    horizon = choice([spread(1e-6, 1), spread(1, 50), math.inf if abs(interest) > 1e-9 else 1])
    tilt = choice([0, signed(1e-12, 1), -uniform(0, 1), spread(1e-3, 0.1) - 1, spread(0.01, 300)])
    if interest < 0 and tilt <= 0:
        horizon = min(horizon, 50)
        tilt *= math.exp(interest * horizon)
    return location, scale, tilt / scale, interest, horizon


def cases(count, f, draw):
    rows = []
    while len(rows) < count * TIMES:
        arguments = draw()
        arguments = arguments if isinstance(arguments, tuple) else (arguments,)
        value = f(*map(mpf, arguments))
        if 1e-300 < abs(value) < 1e300:
            rows.append(["Infinity" if x == math.inf else x for x in arguments] + [float(value)])
    return rows


def angle():
    return choice([signed(1e-20, 1e9), uniform(-7, 7), round(spread(1, 1e8)) * math.pi / 2])


TABLES = {
    "exp": cases(40, exp, lambda: signed(1e-3, 690)),
    "expm1": cases(40, expm1, lambda: choice([signed(1e-20, 690), uniform(-2, 2)])),
    "log": cases(40, log, lambda: choice([spread(1e-320, 1e308), uniform(0.5, 2), 1 + signed(1e-15, 0.1)])),
    "log1p": cases(40, mpmath.log1p, lambda: choice([signed(1e-20, 1), uniform(-1, 2), spread(1, 1e300)])),
    "sin": cases(40, mpmath.sin, angle),
    "cos": cases(40, mpmath.cos, angle),
    "logGamma": cases(60, loggamma, lambda: choice([spread(1e-9, 1e9), uniform(0, 14), choice([1, 2]) + signed(1e-12, 1)])),
    "gammaP": cases(150, lambda a, x: gamma_tails(a, x)[0], gamma_arguments),
    "gammaQ": cases(150, lambda a, x: gamma_tails(a, x)[1], gamma_arguments),
    "gammaDensity": cases(60, gamma_density, gamma_arguments),
    "normalTail": cases(60, normal_tail, lambda: choice([uniform(-6, 6), uniform(0, 37)])),
    "normalTailInverse": cases(40, normal_tail_inverse, lambda: choice([uniform(0, 1), spread(1e-300, 1), 0.5 + signed(1e-15, 0.4)])),
    "logBeta": cases(40, log_beta, lambda: beta_arguments()[:2]),
    "betaP": cases(200, beta_p, beta_arguments),
    "gumbelPremium": cases(150, gumbel_premium, gumbel_arguments),
}


def inverse_cases(upper):
    """From each rounded tail of at most ½, Newton's method finds the x that gives it exactly."""
    rows = []
    for a, start, tail in TABLES["gammaQ" if upper else "gammaP"]:
        if tail <= 0.5:
            x = mpf(start)
            for _ in range(2):
                x -= (gamma_tails(mpf(a), x)[upper] - tail) / gamma_density(mpf(a), x) * (-1 if upper else 1)
            rows.append([a, tail, float(x)])
    return rows


TABLES["gammaPInverse"], TABLES["gammaQInverse"] = inverse_cases(0), inverse_cases(1)
print(json.dumps(TABLES, separators=(",", ":")).replace("],", "],\n"))
