// Run in a new process by bench/rows/startup.js. The model is Jang and Krvavych's Gumbel example.
const started = performance.now();
const { aggregateClaims, esscher, poisson, premium, truncatedGumbel } = await import("shotnoise");
const claims = aggregateClaims({
  arrivals: poisson({ rate: 4 }),
  severity: truncatedGumbel({ location: 5, scale: 10 }),
  interest: 0.05,
  horizon: 1,
});
const model = esscher({ model: claims, psi: 1.1, gamma: -0.01 });
const value = premium(model).gross;
const elapsed = performance.now() - started;
console.log(JSON.stringify({ elapsed, model, value }));
