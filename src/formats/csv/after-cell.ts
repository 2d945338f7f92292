import { quote, refusalAtLine } from '../../instance/errors.js';

/** Whatever a person might put between two ids, the least likely to be inside one first. */
const SEPARATORS = [/\n/, /;/, /\|/, /,/, /\s/];

/**
 * The job ids in a cell of the column `after`. An id may itself hold a space or a comma, so the cell is read in
 * every way, and exactly one of them must name only jobs of the file.
 */
export function readAfterCell(cell: string, isJob: (id: string) => boolean, line: number): string[] {
  const lists = SEPARATORS.filter((separator) => separator.test(cell))
    .map((separator) => [...new Set(cell.split(separator).map((id) => id.trim()))].filter(Boolean))
    .filter((ids) => ids.length > 0);
  const readings = [...lists, [cell]];
  const [ids, ...others] = readings.filter((reading) => reading.every(isJob));
  if (!ids) {
    const unknown = quote(readings[0].find((id) => !isJob(id)) ?? cell);
    const fix = 'Correct it, and put the same one of ";", "|", "," or a space between all ids.';
    throw refusalAtLine(line, `The "after" cell names ${unknown}, which is no job of this file. ${fix}`);
  }
  const other = others.find((reading) => !areSameIds(reading, ids));
  if (!other) return ids;
  const [first, second] = [ids, other].map((reading) => reading.slice(0, 5).map(quote).join(' and '));
  const fix = 'Rename the job whose id holds the separator.';
  throw refusalAtLine(line, `The "after" cell could name ${first}, or else ${second}. ${fix}`);
}

/** For lists without repeats. */
export const areSameIds = (a: readonly string[], b: readonly string[]): boolean =>
  a.length === b.length && new Set([...a, ...b]).size === a.length;
