import { Names } from '../../instance/names.js';
import type { Name, Resource as Listed } from '../../instance/types.js';

/** No instance holds more work than this, so it serves as an unlimited capacity that still adds exactly. */
export const UNLIMITED = Number.MAX_SAFE_INTEGER;

export const capacityOf = (item: { capacity?: number }, usual = 1): number =>
  Math.min(item.capacity ?? usual, UNLIMITED);

export interface Catalogue {
  /** The number of a name. The pointer is built only for a refusal. */
  indexOf(name: Name, pointer: () => string): number;
  /** By number, for all names listed or seen so far. */
  capacities(): number[];
}

/** The machines or ports of a model. Without a list, any name is one. Those that state no capacity have `usual`. */
export function catalogue(
  kind: string,
  list: readonly Listed[] | undefined,
  pointer: string,
  usual?: number,
): Catalogue {
  if (list) {
    const names = Names.declared(kind, list, pointer);
    return {
      indexOf: (name, at) => names.get(name, at),
      capacities: () => list.map((item) => capacityOf(item, usual)),
    };
  }
  const names = new Names(kind);
  return { indexOf: (name) => names.add(name), capacities: () => names.all.map(() => capacityOf({}, usual)) };
}
