import * as index from "../../dist/index.js";
import * as numerics from "../../dist/numerics.js";
import { run } from "./cases.js";

globalThis.run = (suite, input) => run({ ...index, ...numerics }, suite, input);

// The page makes the first call itself, since code from a debugger is exempt from parts of its policy.
try {
  document.body.textContent = index.mean(index.lognormal({ meanlog: 0, sdlog: 1 }));
} catch (error) {
  document.body.textContent = error.message;
}
