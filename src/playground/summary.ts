import {
  count,
  describeMet,
  describeMetWeight,
  figure,
  gapPercent,
  mayMeetMore,
} from '../formats/wording.js';
import { scaleOf } from '../instance/scale.js';
import type { Progress } from '../instance/types.js';
import type { Analysis } from './analysis.js';
import { byId, create, setText } from './dom.js';

/** The cards on the first screen, whose words need no knowledge of scheduling. */
export function showSummary({ answer, jobs }: Analysis): void {
  const { deadlines, certificate, metrics, stats, units } = answer;
  const { time } = scaleOf(units);
  const isOptimal = answer.status === 'optimal';
  // A stop that comes once nothing is left to gain cuts nothing short.
  byId('stopped').hidden = isOptimal || stats.stoppedBy !== 'request';

  const { warnings = [] } = answer;
  byId('warnings').hidden = warnings.length === 0;
  byId('warnings').replaceChildren(...warnings.map(({ message }) => create('li', { textContent: message })));

  const best = mayMeetMore(deadlines) ? 'in cost alone' : 'of the best possible';
  const rivals = deadlines ? 'no schedule with as much weight on time' : 'no schedule';
  setText('gap', isOptimal ? 'Best possible' : `Within ${gapPercent(certificate.flowTimeRatio)}`);
  setText(
    'gap-note',
    `${isOptimal ? 'Proved:' : `${best}, proved:`} ${rivals} costs less than ${time(certificate.flowTimeLowerBound)}.`,
  );
  setText('cost', time(metrics.weightedFlowTime));
  setText(
    'cost-note',
    `is the cost: each job's time from arrival to finish, times its weight (its importance), added up over ${count(jobs.length, 'job')}.`,
  );
  byId('deadlines-card').hidden = !deadlines;
  if (!deadlines) return;
  setText('met', `${describeMet(deadlines)} on time`);
  setText('met-note', `Their weight is ${describeMetWeight(deadlines)}.`);
}

export function describeBestSoFar({ weightedFlowTime, flowTimeRatio, deadlines, units }: Progress): string {
  const cost = `The best schedule so far costs ${scaleOf(units).time(weightedFlowTime)}`;
  return deadlines
    ? `${cost}, with jobs of weight ${figure(deadlines.metWeight)} on time.`
    : `${cost}, within ${gapPercent(flowTimeRatio)} of the best possible.`;
}
