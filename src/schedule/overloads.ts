import { floats, intColumn } from '../graph/arrays.js';
import { sortedBy } from '../graph/sorting.js';
import { quote } from '../instance/errors.js';
import type { ProposedSegment, Task } from '../instance/types.js';
import type { Resource, Rules } from '../models/model.js';

/** Well-formed segments, each beside its task. */
export interface Usage {
  readonly segments: ProposedSegment[];
  readonly tasks: Task[];
}

/** Watches segments end and start. `start` returns a sentence if the segment breaks a rule. */
interface Watcher {
  end(segment: number): void;
  start(segment: number, isLastOfTick: boolean): string | undefined;
}

/** The first `most` segments whose start puts more into a tick than the model allows, with the reason. */
export function findOverloads(
  usage: Usage,
  rules: Rules<unknown>,
  most: number,
): Map<ProposedSegment, string> {
  const overloads = new Map<ProposedSegment, string>();
  const watcher = rules.areIndependent ? watchIndependence(usage, rules) : watchResources(usage, rules);
  sweep(usage.segments, watcher, (segment, message) => overloads.set(segment, message).size < most);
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

function sweep(
  segments: readonly ProposedSegment[],
  watcher: Watcher,
  onFault: (segment: ProposedSegment, message: string) => boolean,
): void {
  const starts = floats(segments.length, (i) => segments[i].start);
  const ends = floats(segments.length, (i) => segments[i].end);
  const byStart = sortedBy(starts);
  const byEnd = sortedBy(ends);
  let ended = 0;
  for (let i = 0; i < byStart.length; i++) {
    const time = starts[byStart[i]];
    while (ends[byEnd[ended]] <= time) watcher.end(byEnd[ended++]);
    const fault = watcher.start(byStart[i], i + 1 === byStart.length || starts[byStart[i + 1]] > time);
    if (fault && !onFault(segments[byStart[i]], `In tick ${time}, ${fault}`)) return;
  }
}

function watchResources({ segments, tasks }: Usage, rules: Rules<unknown>): Watcher {
  const numberOf = new Map<Resource, number>();
  const loaded = intColumn(2 * segments.length);
  const first = new Int32Array(segments.length + 1);
  const rate = new Float64Array(segments.length);
  let resources: Resource[] = [];
  segments.forEach((segment, i) => {
    if (rules.routeField || tasks[i] !== tasks[i - 1]) {
      resources = rules.resourcesOf?.(tasks[i], segment) as Resource[];
    }
    for (const resource of resources) {
      loaded.push(numberOf.get(resource) ?? numberOf.set(resource, numberOf.size).size - 1);
    }
    first[i + 1] = loaded.length;
    rate[i] = segment.rate;
  });
  const all = [...numberOf.keys()];
  const load = new Float64Array(all.length);
  return {
    end(segment) {
      for (let at = first[segment]; at < first[segment + 1]; at++) load[loaded.values[at]] -= rate[segment];
    },
    start(segment) {
      let fault: string | undefined;
      for (let at = first[segment]; at < first[segment + 1]; at++) {
        const carried = (load[loaded.values[at]] += rate[segment]);
        const { kind, names, capacity } = all[loaded.values[at]];
        if (carried <= capacity) continue;
        const name = `the ${kind} ${names.map(quote).join(' → ')}`.trim();
        fault = `${name} carries ${carried}, above its capacity of ${capacity}.`;
      }
      return fault;
    },
  };
}

function watchIndependence({ segments, tasks }: Usage, rules: Rules<unknown>): Watcher {
  const running = new Set<number>();
  return {
    end: (segment) => running.delete(segment),
    start(segment, isLastOfTick) {
      running.add(segment);
      if (segments[segment].rate > 1) return 'a task runs above rate 1, and two copies of it are dependent.';
      if (!isLastOfTick || rules.areIndependent?.([...running].map((index) => tasks[index])))
        return undefined;
      return 'the tasks that run together are not independent.';
    },
  };
}
