/** How far a fit can be trusted. */
export interface Verdict {
  /** Whether the search ended at a proper optimum. If not, the parameters are the best that it found. */
  readonly converged: boolean;
  /** Whether it converged and the data pin down every parameter. */
  readonly identified: boolean;
  /** Sentences for the user. They give the reason whenever `converged` or `identified` is false. */
  readonly warnings: readonly string[];
}
