import { intColumn } from '../graph/arrays.js';
import type { Groups } from '../graph/groups.js';
import { sortedBy } from '../graph/sorting.js';
import { quote } from '../instance/errors.js';
import type { Scale } from '../instance/scale.js';
import type { ProposedSegment, Task } from '../instance/types.js';
import type { Resource, Rules } from '../models/model.js';
import { findDependence } from './dependence.js';

/** Well-formed segments, each beside its task. */
export interface Usage {
  readonly segments: ProposedSegment[];
  readonly tasks: Task[];
}

type FaultListener = (segment: ProposedSegment, message: string) => boolean;

/** The first `most` segments whose start puts more into a tick than the model allows, with the reason. */
export function findOverloads(
  usage: Usage,
  rules: Rules<unknown>,
  most: number,
  scale: Scale,
): Map<ProposedSegment, string> {
  const overloads = new Map<ProposedSegment, string>();
  const onFault: FaultListener = (segment, message) =>
    overloads.set(segment, overloads.get(segment) ?? message).size < most;
  if (rules.emptyStack) findDependence(usage.segments, usage.tasks, rules.emptyStack(), onFault);
  else sweepResources(usage, rules, scale, onFault);
  return overloads;
}

/** The highest total rate of these segments in one tick. */
export function peakRate(segments: readonly ProposedSegment[]): number {
  if (segments.every(({ start }, i) => i === 0 || start >= segments[i - 1].end)) {
    return segments.reduce((peak, { rate }) => Math.max(peak, rate), 0);
  }
  const changes = segments.flatMap(({ start, end, rate }) => [
    { time: start, rate },
    { time: end, rate: -rate },
  ]);
  let total = 0;
  changes.sort((a, b) => a.time - b.time || a.rate - b.rate);
  return changes.reduce((peak, { rate }) => Math.max(peak, (total += rate)), 0);
}

/** The resources of all segments, numbered: those of segment s are from `first[s]` up to `first[s + 1]`. */
function listResources({ segments, tasks }: Usage, rules: Rules<unknown>): Groups & { all: Resource[] } {
  const numberOf = new Map<Resource, number>();
  const loaded = intColumn(2 * segments.length);
  const first = new Int32Array(segments.length + 1);
  let resources: Resource[] = [];
  segments.forEach((segment, i) => {
    if (rules.routeField || tasks[i] !== tasks[i - 1]) {
      resources = rules.resourcesOf?.(tasks[i], segment) as Resource[];
    }
    for (const resource of resources) {
      loaded.push(numberOf.get(resource) ?? numberOf.set(resource, numberOf.size).size - 1);
    }
    first[i + 1] = loaded.length;
  });
  return { first, items: loaded.view(), all: [...numberOf.keys()] };
}

function sweepResources(usage: Usage, rules: Rules<unknown>, { exact }: Scale, onFault: FaultListener): void {
  const { segments } = usage;
  const { first, items, all } = listResources(usage, rules);
  const [start, end, rate] = Array.from({ length: 3 }, () => new Float64Array(segments.length));
  segments.forEach((segment, i) => {
    start[i] = segment.start;
    end[i] = segment.end;
    rate[i] = segment.rate;
  });
  const byEnd = sortedBy(end);
  const load = new Float64Array(all.length);
  let ended = 0;
  for (const segment of sortedBy(start)) {
    for (; end[byEnd[ended]] <= start[segment]; ended++) {
      for (let at = first[byEnd[ended]]; at < first[byEnd[ended] + 1]; at++) {
        load[items[at]] -= rate[byEnd[ended]];
      }
    }
    for (let at = first[segment]; at < first[segment + 1]; at++) {
      const carried = (load[items[at]] += rate[segment]);
      const { kind, names, capacity } = all[items[at]];
      if (carried <= capacity) continue;
      const name = `the ${kind} ${names.map(quote).join(' → ')}`.trim();
      const message = `${exact.during(start[segment])}, ${name} carries ${exact.rate(carried)}, above its capacity of ${exact.rate(capacity)}.`;
      if (!onFault(segments[segment], message)) return;
    }
  }
}
