// The points drawn so far on this path, roughly, so that one with no end in sight is refused.
import { Refusal, refuse } from "./host";

let work: f64 = 0;
let mostWork: f64 = 0;

export function allowWork(most: f64): void {
  work = 0;
  mostWork = most;
}

export function spend(points: f64, subject: f64): void {
  work += points;
  if (work > mostWork) refuse(Refusal.TooManyPoints, subject, work, 0);
}
