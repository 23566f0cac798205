/** What is known of the path in progress. */
@unmanaged
class Tally {
  /** The value of the claims or shots of the process in progress. */
  total: f64;
  claims: f64;
  /** The claims, with those that came too early to count. */
  arrivals: f64;
  largest: f64;
  /** What interest has added to the claims, since this was last set to 0. */
  interest: f64;
  /** The log of the likelihood ratio of importance sampling. */
  logRatio: f64;
  /** Whether the host is told of every point. */
  reporting: bool;
}


@inline
export const tally = changetype<Tally>(memory.data(offsetof<Tally>(), 8));
