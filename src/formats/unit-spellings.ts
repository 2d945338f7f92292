import { refusalAtLine } from '../instance/errors.js';
import { BadValue, readQuantity } from '../instance/quantities.js';

export type Kind = Parameters<typeof readQuantity>[0];

/** Reads a value on one line of a file, and refuses the file if it is bad. */
export function readOnLine<Value>(line: number, what: string, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    throw error instanceof BadValue ? refusalAtLine(line, `The ${what} ${error.message}`) : error;
  }
}

/** Tables spell out units that a request abbreviates. */
export const abbreviated = (unit: string): string =>
  unit
    .replace(/^(kilo|mega|giga|tera|peta)(?=b)/i, (prefix) => prefix[0].toUpperCase())
    .replace(/^octets$/i, 'bytes')
    .replace(/^(millis|msecs)$/i, 'ms')
    .replace(/^(micros|usecs?)$/i, 'us');

export function isUnit(kind: Kind, unit: string): boolean {
  try {
    readQuantity(kind, `1 ${unit}`);
    return true;
  } catch (error) {
    if (error instanceof BadValue) return false;
    throw error;
  }
}

/** What a unit means in a name such as size_mb or SPEED_GBPS, whose case says nothing: bytes, but bits a second. */
export function inUsualCase(kind: Kind, unit: string): string {
  if (kind === 'size') return unit.toUpperCase().replace('I', 'i');
  return unit.charAt(0).toUpperCase() + unit.slice(1).toLowerCase();
}
