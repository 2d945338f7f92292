import * as Plot from '@observablehq/plot';
import { axisMarks } from '../../formats/axis-marks.js';
import { figure } from '../../formats/wording.js';
import type { Scale } from '../../instance/scale.js';
import { byId } from '../dom.js';
import { textWidth } from '../text-width.js';

export const MARGIN_RIGHT = 24;

export type Chart = ReturnType<typeof Plot.plot>;

/** Draws a chart into its place on the page, as wide as that is. */
export function drawInto(id: string, ariaLabel: string, options: Plot.PlotOptions): Chart {
  const chart = Plot.plot({ width: widthOf(id), style: { fontSize: '12px' }, ariaLabel, ...options });
  byId(id).replaceChildren(chart);
  return chart;
}

export const widthOf = (id: string): number => Math.max(260, byId(id).clientWidth);

/** An axis over ticks that is `width` pixels long, labelled in the scale's unit. */
export function timeAxis(scale: Scale, from: number, to: number, width: number): Plot.ScaleOptions {
  const axis = scale.axis(to - from);
  const isWhole = (mark: number): boolean =>
    textWidth(figure(mark)) / 2 <= MARGIN_RIGHT + (width * (to - mark / axis.tick)) / (to - from);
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
