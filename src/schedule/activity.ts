import { floatColumn, intColumn, type Column } from '../graph/arrays.js';
import type { Instance, Name, ScheduledJob } from '../instance/types.js';
import type { Resource } from '../models/model.js';
import { MODELS } from '../models/registry.js';

/** One row for each segment and each resource that it loads, in columns. */
export interface Activity {
  readonly resources: (Resource & { readonly label: string })[];
  readonly job: Int32Array;
  readonly resource: Int32Array;
  readonly start: Float64Array;
  readonly end: Float64Array;
  readonly rate: Float64Array;
}

/** Who loads what, and when. In a model without resources, each distinct edge or vector stands for one. */
export function activityOf({ model, jobs }: Instance, scheduled: readonly ScheduledJob[]): Activity {
  const rules = MODELS[model.type].rules(model);
  const numberOf = new Map<Resource | string, number>();
  const resources: Activity['resources'] = [];
  const [job, resource] = [intColumn(), intColumn()];
  const [start, end, rate]: Column<Float64Array>[] = [floatColumn(), floatColumn(), floatColumn()];
  const numbered = (used: Resource | string): number => {
    if (!numberOf.has(used)) numberOf.set(used, resources.push(describe(used)) - 1);
    return numberOf.get(used) ?? 0;
  };
  scheduled.forEach(({ tasks = [] }, j) =>
    tasks.forEach(({ segments }, k) => {
      const task = jobs[j].tasks[k];
      for (const segment of segments) {
        const loaded = (rules.resourcesOf?.(task, segment) as Resource[] | undefined) ?? [elementOf(task)];
        for (const used of loaded.length > 0 ? loaded : [LOCAL]) {
          job.push(j);
          resource.push(numbered(used));
          start.push(segment.start);
          end.push(segment.end);
          rate.push(segment.rate);
        }
      }
    }),
  );
  return {
    resources,
    job: job.view(),
    resource: resource.view(),
    start: start.view(),
    end: end.view(),
    rate: rate.view(),
  };
}

/** Stands for a task whose data is at its destination, or at a hub, and so loads nothing. */
const LOCAL: Resource = { kind: 'local replica', names: [], capacity: Infinity };

function elementOf(task: object): string {
  const [field, value] = Object.entries(task).find(([name]) => !['id', 'size', 'maxRate'].includes(name)) as [
    string,
    Name | Name[],
  ];
  return `${field} ${[value].flat().join(', ')}`;
}

function describe(used: Resource | string): Activity['resources'][number] {
  if (typeof used === 'string') return { kind: used, names: [], capacity: 1, label: used };
  const { kind, names } = used;
  return { ...used, label: names.length > 1 ? names.join(' → ') : [kind, ...names].join(' ') };
}
