import { floats, indices, lookUp, pick } from '../../graph/arrays.js';
import { groupBy, ownersOf, packLists, type Groups } from '../../graph/groups.js';
import type { Workspace } from '../workspace/workspace.js';

/** With more tasks than this, and than pairs of a job and a bottleneck, a job has one piece on each bottleneck instead. */
const FEW_TASKS = 5000;

/** The work of the jobs as pieces, each at one place, and the bottlenecks that each place loads. */
export interface PriceModel {
  /** Job j has the pieces from `firstPiece[j]` up to `firstPiece[j + 1]`. */
  readonly firstPiece: Int32Array;
  readonly placeOf: Int32Array;
  /** By piece: its top rate, and the ticks that it takes at that. */
  readonly rate: Float64Array;
  readonly ticks: Float64Array;
  /** By place, its bottlenecks; and beside those, the share of one tick there that a unit takes. */
  readonly bottlenecksAt: Groups;
  readonly take: Float64Array;
  readonly bottleneckCount: number;
}

export function priceModelOf(workspace: Workspace): PriceModel {
  const { problem, loads } = workspace;
  const byTask = problem.taskCount <= Math.max(FEW_TASKS, loads.visits.job.length);
  const { job, site, work, rate, pairs } = byTask ? taskPieces(workspace) : visitPieces(workspace);
  const kept = indices(job.length).filter((piece) => work[piece] > 0 && problem.weight[job[piece]] > 0);
  const { first: firstPiece, items } = groupBy(job, problem.jobCount, kept);
  const places = numbered(lookUp(site, items));
  const used = indices(pairs.site.length).filter((pair) => places.numberOf.has(pairs.site[pair]));
  const bottlenecks = numbered(lookUp(pairs.bottleneck, used));
  const byPlace = groupBy(
    used.map((pair) => places.numberOf.get(pairs.site[pair]) as number),
    places.numberOf.size,
  );
  return {
    firstPiece,
    placeOf: places.numbers,
    rate: pick(rate, items),
    ticks: floats(items.length, (piece) => work[items[piece]] / rate[items[piece]]),
    bottlenecksAt: { first: byPlace.first, items: lookUp(bottlenecks.numbers, byPlace.items) },
    take: pick(pairs.take, lookUp(used, byPlace.items)),
    bottleneckCount: bottlenecks.numberOf.size,
  };
}

interface Pieces {
  readonly job: Int32Array;
  readonly site: Int32Array;
  readonly work: Float64Array;
  readonly rate: Float64Array;
  readonly pairs: { site: Int32Array; bottleneck: Int32Array; take: Float64Array };
}

function taskPieces({ problem, loads }: Workspace): Pieces {
  const { bottlenecks } = loads;
  const { first, items: site } = packLists(bottlenecks.map(({ sites }) => sites));
  const bottleneck = ownersOf(first);
  const take = floats(site.length, (pair) => {
    const { lengths, capacity } = bottlenecks[bottleneck[pair]];
    return (lengths?.[pair - first[bottleneck[pair]]] ?? 1) / capacity;
  });
  return {
    job: problem.jobOf,
    site: problem.siteOf,
    work: problem.size,
    rate: loads.topRate,
    pairs: { site, bottleneck, take },
  };
}

function visitPieces({ loads: { visits, bottlenecks } }: Workspace): Pieces {
  const capacity = Float64Array.from(bottlenecks, (bottleneck) => bottleneck.capacity);
  const [site, each] = [visits.bottleneck.view(), indices(capacity.length)];
  const pairs = { site: each, bottleneck: each, take: capacity.map((rate) => 1 / rate) };
  return { job: visits.job.view(), site, work: visits.load.view(), rate: pick(capacity, site), pairs };
}

/** Numbers the distinct values from 0. */
function numbered(values: Int32Array): { numbers: Int32Array; numberOf: Map<number, number> } {
  const numberOf = new Map<number, number>();
  const numbers = values.map((value) => numberOf.get(value) ?? numberOf.set(value, numberOf.size).size - 1);
  return { numbers, numberOf };
}
