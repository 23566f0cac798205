export { enableSimulation } from "./queries.js";
export { simulateTail, type SimulatedTail } from "./far-tail.js";
export { simulatePath, type PathPoints, type SimulatedPath } from "./path.js";
export type { SimulationOptions } from "./prepare.js";
export { simulate, type Simulation } from "./simulate.js";
