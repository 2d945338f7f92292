import { indices } from './arrays.js';
import { groupBy } from './groups.js';

const RADIX_FROM = 4096;
const IS_LITTLE_ENDIAN = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;
const DIGITS = IS_LITTLE_ENDIAN ? [0, 1, 2, 3] : [3, 2, 1, 0];

/** The indices of `keys` (or the given `items`) by ascending key. Equal keys keep their order. */
export function sortedBy(keys: Float64Array, items: Int32Array = indices(keys.length)): Int32Array {
  if (items.length < RADIX_FROM || hasSign(keys)) {
    return Int32Array.from(Array.from(items).sort((a, b) => keys[a] - keys[b] || 0));
  }
  const count = wholeRange(keys, 4 * items.length);
  return count > 0 ? groupBy(new Int32Array(keys), count, items).items : radixSort(keys, items.slice());
}

/** One more than the largest key, if all are whole and below `most`, so that counting sorts them. Otherwise 0. */
function wholeRange(keys: Float64Array, most: number): number {
  let largest = 0;
  for (let i = 0; i < keys.length; i++) {
    if (!(keys[i] < most) || keys[i] !== (keys[i] | 0)) return 0;
    if (keys[i] > largest) largest = keys[i];
  }
  return largest + 1;
}

function hasSign(keys: Float64Array): boolean {
  for (let i = 0; i < keys.length; i++) if (keys[i] < 0 || Object.is(keys[i], -0)) return true;
  return false;
}

/** Doubles without a sign sort as their bit patterns do, so four passes over 16 bits each order them. */
function radixSort(keys: Float64Array, items: Int32Array): Int32Array {
  const digits = new Uint16Array(keys.buffer, keys.byteOffset, 4 * keys.length);
  const next = new Int32Array(2 ** 16 + 1);
  let from = items;
  let to: Int32Array = new Int32Array(items.length);
  for (const digit of DIGITS) {
    next.fill(0);
    for (let i = 0; i < items.length; i++) next[digits[4 * from[i] + digit] + 1]++;
    if (next.includes(items.length)) continue;
    for (let value = 1; value < next.length; value++) next[value] += next[value - 1];
    for (let i = 0; i < items.length; i++) to[next[digits[4 * from[i] + digit]]++] = from[i];
    [from, to] = [to, from];
  }
  return from;
}
