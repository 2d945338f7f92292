/** A stack of the items 0 to n − 1 that holds each at most once. */
export class WorkList {
  size = 0;
  private readonly items: Int32Array;
  private readonly listed: Uint8Array;

  constructor(itemCount: number) {
    this.items = new Int32Array(itemCount);
    this.listed = new Uint8Array(itemCount);
  }

  add(item: number): void {
    if (this.listed[item]) return;
    this.listed[item] = 1;
    this.items[this.size++] = item;
  }

  has(item: number): boolean {
    return this.listed[item] === 1;
  }

  /** The items in the order of their arrival, so that the list can serve as a search's queue. */
  at(index: number): number {
    return this.items[index];
  }

  pop(): number {
    const item = this.items[--this.size];
    this.listed[item] = 0;
    return item;
  }

  clear(): void {
    while (this.size > 0) this.pop();
  }

  toArray(): number[] {
    return Array.from(this.items.subarray(0, this.size));
  }
}
