import { indices } from '../../graph/arrays.js';
import { membersOf } from '../../graph/groups.js';
import type { Meter } from '../../graph/meter.js';
import type { Demands, Matroid } from '../paper/intersect/demands.js';
import { demandsFor, readyTime } from '../paper/intersect/task-demands.js';
import { findOverloadedWindows } from '../paper/relax/windows.js';
import type { Workspace } from '../workspace/workspace.js';
import { SubsetBound } from './subset-bound.js';

/** The schedules in which each stage completes from `soonest` to `latest`. None costs less than `floor` does. */
export interface Box {
  readonly soonest: Float64Array;
  readonly latest: Float64Array;
  readonly floor: Float64Array;
}

/**
 * Boxes of completion times, for branch and bound. Whether work fits between given times is decided exactly on a
 * matroid, and on each bottleneck by itself elsewhere, which can only let too much through.
 */
export class Boxes {
  /** By stage: the most weight that depends on it. Those with none can wait for idle time. */
  private readonly stake: Float64Array;
  private readonly subsets: SubsetBound;
  private readonly sequence: Int32Array;

  constructor(
    private readonly workspace: Workspace,
    private readonly matroid: Matroid | undefined,
    private readonly meter: Meter,
  ) {
    const { stages: loaded } = workspace.staging;
    const { weight, stages, jobCount } = loaded.problem;
    const stake = (this.stake = weight.slice());
    for (const stage of stages?.sequence.toReversed() ?? []) {
      for (const other of this.awaitedBy(stage)) stake[other] = Math.max(stake[other], stake[stage]);
    }
    this.sequence = (stages?.sequence ?? indices(jobCount)).filter((stage) => stake[stage] > 0);
    this.subsets = new SubsetBound(loaded, SubsetBound.rivalsOf(loaded), meter);
  }

  /** All schedules that never idle. */
  whole(): Box {
    const { release, horizon } = this.workspace.staging.stages.problem;
    const latest = this.stake.map((stake) => (stake > 0 ? horizon : Infinity));
    return { soonest: release.slice(), latest, floor: release };
  }

  /** The box without the times that cannot be, or that would cost more than `slack` above its soonest. */
  narrow(box: Box, slackAbove: (soonest: Float64Array) => number): Box | undefined {
    const [soonest, latest] = [box.soonest.slice(), box.latest.slice()];
    const { weight } = this.workspace.staging.stages.problem;
    this.followStages(soonest, latest);
    const slack = slackAbove(soonest);
    for (const stage of this.sequence) {
      if (weight[stage] > 0) {
        latest[stage] = Math.min(latest[stage], soonest[stage] + Math.floor(slack / weight[stage]));
      }
    }
    const cheapest = (): Float64Array | undefined =>
      this.followStages(soonest, latest) ? this.subsets.solve(soonest, latest, this.meter) : undefined;
    const hope = cheapest();
    if (!hope || slackAbove(hope) < 0 || !this.fits(soonest, latest)) return undefined;
    for (const stage of this.sequence) soonest[stage] = this.soonestOf(stage, soonest, latest);
    const floor = cheapest();
    return floor && { soonest, latest, floor };
  }

  /** Two halves, cut at a deadline or where the most cost is open. None for a single point. */
  split({ soonest, latest, floor }: Box): Box[] {
    const { weight, deadline } = this.workspace.staging.stages.problem;
    const isOpen = (stage: number): boolean =>
      deadline !== undefined &&
      weight[stage] > 0 &&
      soonest[stage] <= deadline[stage] &&
      deadline[stage] < latest[stage];
    const spanOf = (stage: number): number =>
      isOpen(stage) ? Infinity : this.stake[stage] * (latest[stage] - soonest[stage]);
    const stage = this.sequence.reduce((a, b) => (spanOf(b) > spanOf(a) ? b : a));
    if (spanOf(stage) === 0) return [];
    const cut =
      deadline && isOpen(stage)
        ? deadline[stage]
        : soonest[stage] + Math.floor((latest[stage] - soonest[stage]) / 2);
    return [
      { soonest, latest: latest.with(stage, cut), floor },
      { soonest: soonest.with(stage, cut + 1), latest, floor },
    ];
  }

  /** The floor as due times that may well be met, or undefined if they cannot. */
  dueAt({ floor }: Box): Float64Array | undefined {
    const due = floor.map((time, stage) => (this.stake[stage] > 0 ? time : Infinity));
    return this.followStages(floor.slice(), due.slice()) && this.fits(floor, due) ? due : undefined;
  }

  private awaitedBy(stage: number): Iterable<number> {
    const { stages } = this.workspace.staging.stages.problem;
    return stages ? membersOf(stages.before, stage) : [];
  }

  /** Gives each stage room for those before it and behind it. Returns whether any time is left for all. */
  private followStages(soonest: Float64Array, latest: Float64Array): boolean {
    const { problem, loads } = this.workspace.staging.stages;
    for (const stage of this.sequence) {
      const ready = readyTime(problem, stage, (other) => soonest[other]);
      soonest[stage] = Math.max(soonest[stage], ready + loads.standalone[stage]);
    }
    for (const stage of this.sequence.toReversed()) {
      const ready = latest[stage] - loads.standalone[stage] - (problem.stages?.delay[stage] ?? 0);
      for (const other of this.awaitedBy(stage)) latest[other] = Math.min(latest[other], ready);
    }
    return this.sequence.every((stage) => soonest[stage] <= latest[stage]);
  }

  /** Bisects for the first tick at which the stage can complete, while all others take their time. */
  private soonestOf(stage: number, soonest: Float64Array, latest: Float64Array): number {
    let [tooSoon, enough] = [soonest[stage] - 1, latest[stage]];
    for (
      let tried = tooSoon + 1;
      enough - tooSoon > 1;
      tried = tooSoon + Math.floor((enough - tooSoon) / 2)
    ) {
      if (this.fits(soonest, latest.with(stage, tried))) enough = tried;
      else tooSoon = tried;
    }
    return enough;
  }

  private fits(soonest: Float64Array, latest: Float64Array): boolean {
    const { workspace, matroid, meter } = this;
    const demands = demandsFor(workspace, latest, soonest);
    const limited = { ...demands, rate: workspace.loads.topRate };
    meter.spend(10_000);
    if (!fitsAlone(limited)) return false;
    if (matroid) return matroid.intersect(demands, 1, meter).conflicts.length === 0;
    const { loads, problem } = workspace;
    return findOverloadedWindows(loads.bottlenecks, problem.siteCount, limited, 1 + 1e-9, meter).length === 0;
  }
}

const fitsAlone = ({ amount, rate, start, end }: Demands): boolean =>
  amount.every((work, task) => work === 0 || work <= rate[task] * (end[task] - start[task]));
