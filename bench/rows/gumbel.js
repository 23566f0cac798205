import * as baseline from "../baselines/gumbel.js";
import { assertAgree, importInternal, uniforms } from "../harness/tools.js";

const COUNT = 200;

/** Terms around those of Jang and Krvavych's tables 5.9 to 5.12. */
function randomTerms() {
  const random = uniforms(2);
  return Array.from({ length: COUNT }, () => ({
    location: 5 + 5 * random(),
    scale: 10 + 5 * random(),
    gamma: -0.05 * random(),
    interest: 0.01 + 0.07 * random(),
    horizon: 1 + 4 * random(),
  }));
}

function contest(terms, fill) {
  const [out, theirs] = [new Float64Array(COUNT), new Float64Array(COUNT)];
  const ours = () => fill(out);
  const peer = () => {
    for (let i = 0; i < COUNT; i++) theirs[i] = baseline.gumbelPremiumByQuadrature(terms[i]);
  };
  return {
    ours,
    peer,
    per: COUNT,
    check() {
      ours();
      peer();
      assertAgree(out, theirs, { relative: 1e-12 });
    },
  };
}

export default [
  {
    name: "Gumbel double integral",
    against: "the same in JS",
    target: 2.5,
    async setup() {
      const { gumbelPremiumByQuadrature } = await importInternal("src/wasm/gumbel.ts");
      const terms = randomTerms();
      return contest(terms, (out) => {
        for (let i = 0; i < COUNT; i++) out[i] = gumbelPremiumByQuadrature(terms[i]);
      });
    },
  },
  {
    name: "Gumbel closed form in a batch, per premium",
    against: "the double integral in JS",
    target: 30,
    async setup() {
      const { gumbelPremiums } = await importInternal("src/wasm/gumbel.ts");
      const terms = randomTerms();
      const column = (field) => [field, Float64Array.from(terms, (row) => row[field])];
      const columns = Object.fromEntries(Object.keys(terms[0]).map(column));
      return contest(terms, (out) => gumbelPremiums(columns, out));
    },
  },
];
