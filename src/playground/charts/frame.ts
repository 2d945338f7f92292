import * as Plot from '@observablehq/plot';
import { shorten } from '../../formats/wording.js';
import { byId } from '../dom.js';

const LETTER_WIDTH = 7;

export type Chart = ReturnType<typeof Plot.plot>;

/** Draws a chart into its place on the page, as wide as that is. */
export function drawInto(id: string, ariaLabel: string, options: Plot.PlotOptions): Chart {
  const chart = Plot.plot({ width: widthOf(id), style: { fontSize: '12px' }, ariaLabel, ...options });
  byId(id).replaceChildren(chart);
  return chart;
}

export const widthOf = (id: string): number => Math.max(260, byId(id).clientWidth);

/** A left margin for these labels, of at most a third of the chart, and a way to make each fit it. */
export function labelSpace(
  id: string,
  labels: string[],
): { marginLeft: number; fit: (label: string) => string } {
  const longest = labels.reduce((most, { length }) => Math.max(most, length), 4);
  const letters = Math.min(longest, 32, Math.floor(widthOf(id) / 3 / LETTER_WIDTH));
  return {
    marginLeft: 14 + LETTER_WIDTH * letters,
    fit: (label) => shorten(label.replace(/\s/g, ' '), letters),
  };
}

/** An axis of whole ticks, with room for its labels. */
export function timeAxis(from: number, to: number, width: number): Plot.ScaleOptions {
  const room = Math.floor(width / (45 + 9 * String(Math.round(to)).length));
  return {
    domain: [from, to],
    ticks: Math.max(1, Math.min(room, to - from)),
    tickFormat: ',d',
    label: 'ticks',
    grid: true,
  };
}
