import { KEY_SIZE, type Layer } from '../../formats/gantt-marks.js';
import { byId, create, createSvg } from '../dom.js';
import type { Chart } from './frame.js';

const pathOf = ({ ink, dashes }: Layer, d: string, width: number): SVGElement =>
  createSvg('path', {
    d,
    fill: 'none',
    stroke: `var(--${ink})`,
    'stroke-width': width,
    'stroke-dasharray': dashes,
  });

/** Lays the marks of stages and deadlines over the Gantt chart, and explains those that occur below it. */
export function drawMarks(chart: Chart, layers: Layer[]): void {
  for (const layer of layers) {
    chart.append(createSvg('g', { 'aria-label': layer.label }, [pathOf(layer, layer.path, layer.width)]));
  }
  byId('gantt-key').replaceChildren(
    ...layers.map((layer) =>
      create('span', {}, [
        createSvg('svg', { ...KEY_SIZE, 'aria-hidden': 'true' }, [pathOf(layer, layer.sample, 1.5)]),
        new Text(layer.label),
      ]),
    ),
  );
}
