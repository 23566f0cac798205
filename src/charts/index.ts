// The charts of the report and the workbench. Each takes plain data and returns SVG text, in which every label is
// escaped. They need neither a page nor the engine.
export { barChart, type Bars } from "./bars.js";
export { burningCostChart, meanExcessChart, tailChart, type FitAndData, type LayerCosts, type Points } from "./fit.js";
export { COLOURS, type ChartSize } from "./frame.js";
export { densityChart, exceedanceChart } from "./law.js";
export type { Band, DensityData, ExceedanceCurve, ExceedanceData } from "./law.js";
export { plotChart, type Mark, type Plot, type Series } from "./plot.js";
