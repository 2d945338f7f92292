import * as Plot from '@observablehq/plot';
import type { Analysis } from '../analysis.js';
import { setText } from '../dom.js';
import { drawInto, labelSpace } from './frame.js';

const SHOWN = 8;

/** The resources that are full for longest, where more capacity would tell. */
export function drawLimits({
  modelType,
  activity,
  busiest,
  fullTicks,
  answer,
  firstRelease,
}: Analysis): void {
  setText(
    'limits-title',
    modelType === 'network' ? 'Links that limit the network' : 'What limits the schedule',
  );
  const shown = Array.from(busiest.subarray(0, SHOWN)).filter((resource) => fullTicks[resource] > 0);
  if (shown.length === 0) {
    return setText('limits', 'No resource is ever full. The jobs wait only for their own rate limits.');
  }
  const labelOf = (resource: number): string => activity.resources[resource].label;
  const shareOf = (resource: number): number =>
    fullTicks[resource] / (answer.metrics.makespan - firstRelease);
  const noteOf = (resource: number): string =>
    `${Math.round(100 * shareOf(resource))}%, capacity ${activity.resources[resource].capacity}`;
  const { marginLeft, fit } = labelSpace('limits', shown.map(labelOf));
  drawInto('limits', 'Resources by the share of time that they are full', {
    height: 24 * shown.length,
    margin: 0,
    marginLeft,
    marginRight: 125,
    x: { domain: [0, 1], axis: null },
    y: {
      domain: shown,
      type: 'band',
      tickSize: 0,
      padding: 0.25,
      label: null,
      tickFormat: (resource: number) => fit(labelOf(resource)),
    },
    marks: [
      Plot.barX(shown, { x: shareOf, y: Plot.identity, fill: 'var(--accent)', title: labelOf }),
      Plot.text(shown, { x: shareOf, y: Plot.identity, text: noteOf, textAnchor: 'start', dx: 6 }),
    ],
  });
}
