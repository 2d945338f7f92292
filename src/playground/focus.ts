export interface InFocus {
  readonly moment: number;
  readonly chosenJob?: number;
  /** The job under the pointer, which stands in for the chosen one meanwhile. */
  readonly pointedJob?: number;
}

/** What the reader is looking at, shared by the map and the timeline. */
export class Focus {
  state: InFocus = { moment: 0 };
  private readonly listeners: (() => void)[] = [];

  onChange(listener: () => void): void {
    this.listeners.push(listener);
  }

  update(change: Partial<InFocus>): void {
    this.state = { ...this.state, ...change };
    for (const listener of this.listeners) listener();
  }
}
