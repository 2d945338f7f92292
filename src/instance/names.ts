import { quote, refusal } from './errors.js';
import { enforceLimit, LIMITS } from './limits.js';
import type { Name } from './types.js';

/** Numbers the names of one kind of thing from 0. 7 and "7" are one name, kept as it was first written. */
export class Names {
  readonly all: Name[] = [];
  private readonly indexOf = new Map<string, number>();

  constructor(private readonly kind: string) {}

  /** Names that a list declares, each once. `pointer` is that of the list. */
  static declared(kind: string, list: readonly { id: Name }[], pointer: string): Names {
    const names = new Names(kind);
    list.forEach(({ id }, index) => {
      const first = names.add(id);
      if (first === index) return;
      const message = `The ${kind} id ${quote(id)} is already used at ${pointer}/${first}. Make the ids unique.`;
      throw refusal('duplicate-id', `${pointer}/${index}/id`, message);
    });
    return names;
  }

  get count(): number {
    return this.all.length;
  }

  /** The name's number, which is new if the name is. */
  add(name: Name): number {
    const known = this.find(name);
    if (known !== undefined) return known;
    enforceLimit(this.count + 1, LIMITS.nodes, `${this.kind} names`, '', 'Split the instance.');
    this.indexOf.set(String(name), this.count);
    return this.all.push(name) - 1;
  }

  find(name: Name): number | undefined {
    return this.indexOf.get(String(name));
  }

  /** The number of a name that must be known. The pointer is built only for the refusal. */
  get(name: Name, pointer: () => string): number {
    const index = this.find(name);
    if (index !== undefined) return index;
    const message = `The model has no ${this.kind} ${quote(name)}. Add it to the model, or correct the name.`;
    throw refusal('unknown-name', pointer(), message);
  }
}
