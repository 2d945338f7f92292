/** Counts work, in rough inner-loop steps. `spend` may throw to end a computation that has run too long. */
export interface Meter {
  spend(work: number): void;
}
