export { calibrateLoading, type Calibration, type CalibrationTerms } from "./calibrate.js";
export { calibrateDistortion, type DistortionTerms } from "./calibrate-distortion.js";
export { priceCatBond, type CatBondPrice, type CatBondTerms } from "./cat-bond.js";
export type { Contract, View } from "./contract.js";
export { impliedLoading, type ImpliedLoading, type ImpliedLoadingTerms, type Quote } from "./implied-loading.js";
export {
  priceProgramme,
  type CoverPrice,
  type ProgrammePrice,
  type ProgrammeTerms,
  type SidePrice,
} from "./programme.js";
export { priceReinstatements, type LayerPrice, type ReinstatementTerms, type TowerLayer } from "./reinstatements.js";
export { priceTower, type TowerPrice, type TowerTerms } from "./tower.js";
export {
  requiredCapital,
  ruinProbability,
  type CapitalTerms,
  type RequiredCapital,
  type Ruin,
  type RuinTerms,
} from "./ruin/index.js";
