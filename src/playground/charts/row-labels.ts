import { shorten } from '../../formats/wording.js';
import { textWidth } from '../text-width.js';
import { widthOf } from './frame.js';

export const LINE_HEIGHT = 14;
const LABEL_GAP = 10;
const [LEAST_MARGIN, MOST_MARGIN] = [38, 234];
/** No line has room for more letters, however narrow they are. */
const MOST_LETTERS = 200;

const oneLine = (label: string): string => label.replace(/\s/g, ' ');

/** A left margin for these labels, of at most two fifths of the chart. */
export function marginFor(id: string, labels: string[]): number {
  const widest = labels.reduce((most, label) => Math.max(most, textWidth(oneLine(label))), 0);
  return Math.max(LEAST_MARGIN, Math.min(LABEL_GAP + widest, MOST_MARGIN, Math.floor(0.4 * widthOf(id))));
}

/** The label on one line, in so many pixels. A link's keeps its arrow, and something of both ends. */
export function fitLabel(label: string, pixels: number): string {
  const line = oneLine(label);
  const ends = line.split(' → ');
  const cutTo = (letters: number): string => {
    if (line.length <= letters || ends.length !== 2) return shorten(line, letters);
    const tail = shorten(ends[0], Math.max(Math.floor((letters - 1) / 2), letters - 1 - ends[1].length));
    return `${tail}→${shorten(ends[1], letters - 1 - tail.length)}`;
  };
  let letters = Math.min(line.length, MOST_LETTERS);
  while (letters > 5 && textWidth(cutTo(letters)) > pixels - LABEL_GAP) letters--;
  return cutTo(letters);
}

/** The label on two lines if one is too short. It is cut only if two are as well. */
export function wrapLabel(label: string, pixels: number): string {
  const line = oneLine(label);
  if (textWidth(line) <= pixels - LABEL_GAP) return line;
  const middle = line.length / 2;
  const [place = Math.ceil(middle)] = Array.from(
    line.matchAll(line.includes(' → ') ? / (?=→ )/g : /[ ._/:-](?=.)/g),
    ({ index }) => index + 1,
  ).sort((a, b) => Math.abs(a - middle) - Math.abs(b - middle));
  return [line.slice(0, place), line.slice(place)].map((part) => fitLabel(part.trim(), pixels)).join('\n');
}
