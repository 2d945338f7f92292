import { lookUp } from './arrays.js';

/** Lists stored end to end: list g is `items[first[g]]` up to, and without, `items[first[g + 1]]`. */
export interface Groups {
  readonly first: Int32Array;
  readonly items: Int32Array;
}

export function membersOf({ first, items }: Groups, group: number): Int32Array {
  return items.subarray(first[group], first[group + 1]);
}

/** Groups the indices of `groupOf` by its values, in ascending order or else in that of `order`. */
export function groupBy(groupOf: ArrayLike<number>, groupCount: number, order?: Int32Array): Groups {
  const count = order?.length ?? groupOf.length;
  const first = new Int32Array(groupCount + 1);
  for (let i = 0; i < count; i++) first[groupOf[order ? order[i] : i] + 1]++;
  for (let group = 0; group < groupCount; group++) first[group + 1] += first[group];
  const next = first.slice();
  const items = new Int32Array(count);
  for (let i = 0; i < count; i++) {
    const item = order ? order[i] : i;
    items[next[groupOf[item]]++] = item;
  }
  return { first, items };
}

export function packLists(lists: readonly ArrayLike<number>[]): Groups {
  const first = new Int32Array(lists.length + 1);
  lists.forEach((list, group) => (first[group + 1] = first[group] + list.length));
  const items = new Int32Array(first[lists.length]);
  lists.forEach((list, group) => items.set(list, first[group]));
  return { first, items };
}

/** The group of each position, given where the groups start. */
export function ownersOf(first: Int32Array): Int32Array {
  const owner = new Int32Array(first[first.length - 1]);
  for (let group = 0; group + 1 < first.length; group++) {
    for (let i = first[group]; i < first[group + 1]; i++) owner[i] = group;
  }
  return owner;
}

/** For each item, the groups that list it. */
export function transpose(groups: Groups, itemCount: number): Groups {
  const owner = ownersOf(groups.first);
  const { first, items } = groupBy(groups.items, itemCount);
  return { first, items: lookUp(owner, items) };
}
