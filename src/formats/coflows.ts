/** What every reader makes of its file, still in the file's own units. */
export interface Coflow {
  readonly id: string;
  /** Where the file first names it. */
  readonly line: number;
  arrival?: number;
  weight?: number;
  deadline?: number;
  delay?: number;
  after?: string[];
  readonly transfers: Transfer[];
}

/** `amount` reaches one receiver, in equal parts from the senders. */
export interface Transfer {
  readonly senders: readonly string[];
  readonly receiver: string;
  readonly amount: number;
}
