/** A stretch of whole ticks or rows, from `from` up to `to`, that can move and zoom inside its limits. */
export class Viewport {
  from: number;
  to: number;

  constructor(
    private readonly least: number,
    private readonly most: number,
    /** It is never narrower than the first, unless the limits are, and never wider than the second. */
    private readonly spans: [number, number],
  ) {
    this.from = least;
    this.to = Math.min(most, least + spans[1]);
  }

  get span(): number {
    return this.to - this.from;
  }

  set(from: number, to: number): void {
    const span = Math.min(
      this.most - this.least,
      this.spans[1],
      Math.max(this.spans[0], Math.round(to - from)),
    );
    this.from = Math.max(this.least, Math.min(this.most - span, Math.round(from)));
    this.to = this.from + span;
  }

  /** Scales the span by `factor`, keeping the point at `anchor` of the way across where it is. */
  zoom(factor: number, anchor = 0.5): void {
    const span =
      factor > 1 ? Math.ceil(this.span * factor) : Math.max(this.spans[0], Math.floor(this.span * factor));
    const from = this.from + anchor * (this.span - span);
    this.set(from, from + span);
  }

  pan(direction: number): void {
    const step = direction * Math.ceil(this.span / 4);
    this.set(this.from + step, this.to + step);
  }

  reset(): void {
    this.set(this.least, this.most);
  }
}
