export { heapBase } from "./memory";
export * from "./elementary";
export * from "./fft";
export { gumbelPremium } from "./gumbel";
export { gammaP, gammaPArray, gammaPInverse, gammaQ, gammaQArray, gammaQInverse, logGamma } from "./special";
export { normalTailInverse } from "./special";
export * from "./severities";
export * from "./beta-mixture";
export * from "./vectors";
export {
  evaluateTable,
  fitPanels,
  gatherOnNodes,
  integrateTableToEnd,
  panelNodes,
  weighDensity,
  weighNodes,
} from "./panels/table";
export * from "./panels/scale-mixture";
export {
  addComplexLog1p,
  addComplexProduct,
  addOneMinusExp,
  leastDamping,
  mixRows,
  polarToComplex,
} from "./transform/complex";
export * from "./transform/filon";
export * from "./transform/closed-forms";
export * from "./transform/bromwich";
export * from "./lattice/discretise";
export * from "./lattice/circle";
export * from "./lattice/cubic";
export * from "./lattice/events";
export * from "./lattice/read";
export * from "./lattice/points";
export * from "./lattice/recursion";
export * from "./time/curves";
export * from "./lattice/richardson";
export * from "./transform/curve";
export * from "./distortions";
export * from "./lattice/joint";
export * from "./intensity/collocation";
export * from "./intensity/pending";
export * from "./transform/ruin";
