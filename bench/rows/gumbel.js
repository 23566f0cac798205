import { aggregateClaims, esscher, evaluateBatch, poisson, truncatedGumbel } from "shotnoise";
import * as baseline from "../baselines/gumbel.js";
import { assertAgree, importInternal, uniforms } from "../harness/tools.js";

/** Terms around those of Jang and Krvavych's tables 5.9 to 5.12. */
function randomTerms(count) {
  const random = uniforms(2);
  return Array.from({ length: count }, () => ({
    location: 5 + 5 * random(),
    scale: 10 + 5 * random(),
    gamma: -0.05 * random(),
    interest: 0.01 + 0.07 * random(),
    horizon: 1 + 4 * random(),
  }));
}

function contest(terms, fill) {
  const [out, theirs] = [new Float64Array(terms.length), new Float64Array(terms.length)];
  const ours = () => fill(out);
  const peer = () => {
    for (let i = 0; i < terms.length; i++) theirs[i] = baseline.gumbelPremiumByQuadrature(terms[i]);
  };
  return {
    ours,
    peer,
    per: terms.length,
    check() {
      ours();
      peer();
      assertAgree(out, theirs, { relative: 1e-12 });
    },
  };
}

export const table = "Kernels";

export default [
  {
    name: "Gumbel double integral",
    against: "the same in JS",
    target: 2.5,
    async setup() {
      const { gumbelPremiumByQuadrature } = await importInternal("src/wasm/claim-premiums.ts");
      const terms = randomTerms(200);
      return contest(terms, (out) => {
        for (let i = 0; i < terms.length; i++) out[i] = gumbelPremiumByQuadrature(terms[i]);
      });
    },
  },
  {
    table: "Pricing",
    name: "Gumbel closed form in a batch, per premium",
    against: "the double integral in JS",
    target: 30,
    setup() {
      const terms = randomTerms(2000);
      const column = (field) => [field, Float64Array.from(terms, (row) => row[field])];
      const columns = Object.fromEntries(Object.keys(terms[0]).map(column));
      const severity = truncatedGumbel({ location: 5, scale: 10 });
      const claims = aggregateClaims({ arrivals: poisson({ rate: 1 }), severity, interest: 0.05, horizon: 1 });
      const batch = { model: esscher({ model: claims, gamma: 0 }), queries: [{ type: "premium" }], columns };
      return contest(terms, (out) => evaluateBatch(batch, { out }));
    },
  },
];
