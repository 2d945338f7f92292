import { lateJobs } from '../formats/job-times.js';
import { figure } from '../formats/wording.js';
import { scaleOf } from '../instance/scale.js';
import type { Analysis } from './analysis.js';
import { byId, create, setText } from './dom.js';

const JOBS_LISTED = 200;
const LATE_JOBS_LISTED = 10;

export function listJobs({ jobs, answer }: Analysis): void {
  const { time } = scaleOf(answer.units);
  const listed = jobs
    .filter(({ priority }) => priority < JOBS_LISTED)
    .sort((a, b) => a.priority - b.priority);
  byId('completes-at').hidden = answer.units?.start === undefined;
  byId('due').hidden = !answer.deadlines;
  byId('job-rows').replaceChildren(
    ...listed.map(({ id, priority, weight, release, completion, completesAt, deadline, lateBy }) => {
      const due = deadline === undefined ? '' : `${time(deadline)}${lateBy > 0 ? ', late' : ''}`;
      const cells = [
        id,
        figure(priority),
        figure(weight),
        time(release),
        time(completion),
        ...(answer.deadlines ? [due] : []),
        ...(completesAt ? [completesAt] : []),
      ];
      return create(
        'tr',
        {},
        cells.map((textContent) => create('td', { textContent })),
      );
    }),
  );
}

export function listLateJobs({ jobs, answer }: Analysis): void {
  const { time } = scaleOf(answer.units);
  const late = lateJobs(jobs);
  byId('late-panel').hidden = late.length === 0;
  byId('late-jobs').replaceChildren(
    ...late
      .slice(0, LATE_JOBS_LISTED)
      .map(({ id, weight, lateBy, obstacle = '' }) =>
        create('li', {}, [
          create('strong', { textContent: id }),
          new Text(`, of weight ${figure(weight)}, is late by ${time(lateBy)}. ${obstacle}`),
        ]),
      ),
  );
  const more = late.length - LATE_JOBS_LISTED;
  setText('late-note', more > 0 ? `These are the heaviest. The answer has ${figure(more)} more.` : '');
}
