/** An independent set of a matroid on the elements 0 to n − 1, which starts empty. */
export interface IndependentSet {
  /** Whether the element is a member, or dependent on the members. */
  spans(element: number): boolean;
  /** For a spanned element: the members, any one of which could make way for it. */
  circuit(element: number): number[];
  /** Adds an element that is not spanned. */
  add(element: number): void;
  remove(member: number): void;
  /** The rough cost of `spans`, in steps of a Meter. */
  readonly cost: number;
}
