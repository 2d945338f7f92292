import * as Plot from '@observablehq/plot';
import { axisMarks } from '../../formats/axis-marks.js';
import { figure, shorten } from '../../formats/wording.js';
import type { Scale } from '../../instance/scale.js';
import { byId } from '../dom.js';

export const LETTER_WIDTH = 7;
export const MARGIN_RIGHT = 24;
const LABEL_GAP = 10;

export type Chart = ReturnType<typeof Plot.plot>;

/** Draws a chart into its place on the page, as wide as that is. */
export function drawInto(id: string, ariaLabel: string, options: Plot.PlotOptions): Chart {
  const chart = Plot.plot({ width: widthOf(id), style: { fontSize: '12px' }, ariaLabel, ...options });
  byId(id).replaceChildren(chart);
  return chart;
}

export const widthOf = (id: string): number => Math.max(260, byId(id).clientWidth);

/** A left margin for these labels, of at most two fifths of the chart. */
export function marginFor(id: string, labels: string[]): number {
  const longest = labels.reduce((most, { length }) => Math.max(most, length), 4);
  return (
    LABEL_GAP +
    LETTER_WIDTH * Math.min(longest, 32, Math.floor((0.4 * widthOf(id) - LABEL_GAP) / LETTER_WIDTH))
  );
}

/** The label on one line, in so many pixels. A link's keeps its arrow, and something of both ends. */
export function fitLabel(label: string, pixels: number): string {
  const letters = Math.floor((pixels - LABEL_GAP) / LETTER_WIDTH);
  const line = label.replace(/\s/g, ' ');
  const ends = line.split(' → ');
  if (line.length <= letters || ends.length !== 2) return shorten(line, letters);
  const tail = shorten(ends[0], Math.max(Math.floor((letters - 1) / 2), letters - 1 - ends[1].length));
  return `${tail}→${shorten(ends[1], letters - 1 - tail.length)}`;
}

/** An axis over ticks that is `width` pixels long, labelled in the scale's unit. */
export function timeAxis(scale: Scale, from: number, to: number, width: number): Plot.ScaleOptions {
  const axis = scale.axis(to - from);
  const isWhole = (mark: number): boolean =>
    (figure(mark).length * LETTER_WIDTH) / 2 <=
    MARGIN_RIGHT + (width * (to - mark / axis.tick)) / (to - from);
  return {
    domain: [from, to],
    ticks: axisMarks(from, to, axis, width)
      .filter(isWhole)
      .map((mark) => mark / axis.tick),
    tickFormat: (tick: number) => figure(tick * axis.tick),
    label: axis.label,
    labelArrow: 'none',
    grid: true,
  };
}
