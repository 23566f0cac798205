// Elementary functions on two f64 at once. An element's bits depend on neither its lane nor its neighbours.
// The array forms may work in place, and write exactly `count` elements.
export { expArray, expm1Array, expm1Pair, expPair } from "./exp";
export { log1pArray, log1pPair, logArray, logPair } from "./log";
export { lastCosPair, sinCosArray, sinCosOfTurnsPair, sinCosPair } from "./sincos";
