import { expect, test } from "vitest";
import { distorted, distortionSchema, distortionSlopes, type Distortion } from "../../src/loads/distortion.js";
import { validate } from "../../src/model/validate.js";

const TAILS = [1e-12, 0.02, 0.8];
// From mpmath, at 40 digits.
const VALUES: [Distortion, number[]][] = [
  [{ type: "wang", parameter: 0.3 }, [8.225645105139353e-12, 0.03973677034218099, 0.8731942529803359]],
  [{ type: "wang", parameter: 0.45, degrees: 5 }, [0.0006066145253032225, 0.08483689200062688, 0.873515343348621]],
  [{ type: "proportionalHazard", parameter: 0.6 }, [6.309573444801932e-8, 0.0956352499790037, 0.8746896591546225]],
  [{ type: "dual", parameter: 2.5 }, [2.499999999998125e-12, 0.04925250628781566, 0.9821114561800017]],
  [{ type: "tvar", parameter: 0.9 }, [1e-11, 0.2, 1.0]],
  [{ type: "costOfCapital", parameter: 0.1 }, [0.09090909091, 0.10909090909090909, 0.8181818181818182]],
];

test.each(VALUES)("%o has the right values and slopes", (distortion, expected) => {
  distorted(distortion, TAILS).forEach((value, i) => expect(value / expected[i]).toBeCloseTo(1, 12));
  expect([...distorted(distortion, [-1e-17, 0, 1, 1 + 1e-15])]).toEqual([0, 0, 1, 1]);
  for (const tail of [0.001, 0.02, 0.8]) {
    const [low, high] = distorted(distortion, [tail * (1 - 1e-5), tail * (1 + 1e-5)]);
    expect(distortionSlopes(distortion, [tail])[0]).toBeCloseTo((high - low) / (2e-5 * tail), 6);
  }
});

test.each([
  [{ type: "proportionalHazard", parameter: 1.5 }, "load.parameter"],
  [{ type: "proportionalHazard", parameter: 0 }, "load.parameter"],
  [{ type: "dual", parameter: 0.5 }, "load.parameter"],
  [{ type: "tvar", parameter: 1 }, "load.parameter"],
  [{ type: "costOfCapital", parameter: -0.1 }, "load.parameter"],
  [{ type: "wang", parameter: NaN }, "load.parameter"],
  [{ type: "wang", parameter: 0.3, degrees: 0 }, "load.degrees"],
  [{ type: "dual", parameter: 2, degrees: 5 }, "load.degrees"],
  [{ type: "wong", parameter: 0.3 }, "load.type"],
])("%o is refused at %s", (distortion, path) => {
  expect(() => validate(distortionSchema, distortion, "load")).toThrow(expect.objectContaining({ path }));
});
