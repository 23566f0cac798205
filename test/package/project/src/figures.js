/** A figure from each WebAssembly module, from the readers, and from the second entry. */
export function figures({ aggregateClaims, fitSeverity, gammaQ, lognormal, poisson, quantile, readLosses, simulate }) {
  const severity = lognormal({ meanlog: 0, sdlog: 2 });
  const claims = aggregateClaims({ arrivals: poisson({ rate: 100 }), severity, horizon: 1 });
  return JSON.stringify([
    quantile(claims, 0.999),
    simulate(claims, { paths: 100, seed: 1 }).mean,
    fitSeverity(readLosses("loss\n1\n2\n6\n9\n").amounts, { family: "gamma" }).logLikelihood,
    gammaQ(1001, 1001),
  ]);
}
