// Short spellings of parts that move together.
export const GAMMA = { type: "gamma", shape: 2, rate: 1 } as const;
export const LOGNORMAL = { type: "lognormal", meanlog: 0.5, sdlog: 0.8 } as const;
export const STEPS = { type: "discrete", values: [0, 1, 3] } as const;
export const DECAY = { type: "decay", rate: 2 } as const;
export const LINEAR = { type: "linearResponse", immediate: 0.3, duration: 0.4 } as const;

export const events = { type: "poisson", rate: 2, driver: "events" } as const;
export const mixed = (rate, rest: object = { shape: 3 }) => ({ type: "mixedPoisson", rate, driver: "cycle", ...rest });
export const storms = (kernel, rest = {}) => ({
  type: "cox",
  rate: 1.5,
  shots: { type: "gamma", shape: 2, rate: 0.7 },
  kernel,
  driver: "storms",
  ...rest,
});

export const book = (...parts) => ({ type: "portfolio", parts });
export const layer = (model, retention, limit) => ({ type: "excessOfLoss", model, retention, limit });
export const occurrences = (model) => ({ type: "byEvent", model });
