declare module "jstat" {
  const jStat: { lowRegGamma(shape: number, x: number): number };
  export default jStat;
}
