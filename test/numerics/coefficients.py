"""Derives the coefficient tables of assembly/simd and assembly/special, and prints each with its error. Needs mpmath."""

from mpmath import mp, mpf, atanh, chebyfit, cos, erfc, exp, log, matrix, pi, polyval, qr_solve, rgamma, sin, sqrt

mp.dps = 80


def show(name, values, error=0):
    print(name, f"{float(error):.1e}", ", ".join(repr(float(value)) for value in values), sep="|")


def fit(name, f, low, high, terms):
    values, error = chebyfit(f, [low, high], terms, error=True)
    show(name, values[::-1], error)


def atanh_rest(z):
    return (atanh(sqrt(z)) / sqrt(z) - 1) / z


def mills(degree):
    """Rational fit of P(Z > z)·exp(z²/2) on [0, 39] in relative error, by reweighted least squares."""
    points = [4 * (1 / (1 - (1 - cos(pi * (i + 0.5) / 80)) / 2 * 39 / 43) - 1) for i in range(80)]
    values = [erfc(z / sqrt(2)) / 2 * exp(z * z / 2) for z in points]
    bottom = [1]
    for _ in range(5):
        weights = [1 / (f * polyval(bottom[::-1], z)) for z, f in zip(points, values)]
        rows = [
            [w * z**k for k in range(1, degree)] + [-w * f * z**k for k in range(1, degree + 1)]
            for z, f, w in zip(points, values, weights)
        ]
        solution = list(qr_solve(matrix(rows), matrix([w * (f - 0.5) for f, w in zip(values, weights)]))[0])
        top, bottom = [0.5] + solution[: degree - 1], [1] + solution[degree - 1 :]
    error = max(abs(polyval(top[::-1], z) / polyval(bottom[::-1], z) / f - 1) for z, f in zip(points, values))
    show("MILLS_TOP", top, error)
    show("MILLS_BOTTOM", bottom, error)


def temme(terms):
    """Taylor coefficients f_1, f_2, … of η/(λ − 1), where η²/2 = λ − 1 − log λ."""
    mu = [0, mpf(1)]
    for n in range(2, terms + 2):
        mu.append((mu[n - 1] - sum(k * mu[k] * mu[n + 1 - k] for k in range(2, n))) / (n + 1))
    f = [mpf(1)]
    for n in range(1, terms + 1):
        f.append(-sum(mu[k + 1] * f[n - k] for k in range(1, n + 1)))
    show("TEMME", f[1:])


def pieces(name, value, bits, count):
    parts = []
    for _ in range(count - 1):
        with mp.workprec(bits):
            parts.append(+value)
        value -= parts[-1]
    show(name, parts + [value])


fit("EXP", lambda r: (exp(r) - 1 - r) / r**2 if abs(r) > 1e-20 else mpf(0.5), -0.3466, 0.3466, 11)
fit("LOG", lambda z: 2 * atanh_rest(z), 0, 0.02944, 7)
fit("SIN", lambda z: (sin(sqrt(z)) / sqrt(z) - 1) / z, 0, 0.617, 6)
fit("COS", lambda z: (cos(sqrt(z)) - 1 + z / 2) / z**2, 0, 0.617, 6)
fit("ATANH", lambda z: 2 * atanh_rest(z), 0, 0.2916, 16)
inside = 0.5 - mpf(10) ** -30
fit("RGAMMA", lambda t: (rgamma(1.5 + t) - 1) / (0.25 - t * t), -inside, inside, 16)
pieces("LN2", log(2), 32, 2)
pieces("HALF_PI", pi / 2, 23, 4)
mills(10)
temme(26)
