// Chooses the standard library's exp, log and pow without tables, which make each module 5 to 10 kB smaller gzipped.
// The shrinkLevel option would choose them too, but would also hold back the inlining of the vector kernels.
export default class SmallMath {
  afterParse() {
    this.program.options.shrinkLevelHint = 1;
  }
}
