import { LiveFlow } from '../../graph/live-flow.js';
import { sortedBy } from '../../graph/sorting.js';
import { WorkList } from '../../graph/work-list.js';
import type { FlowStructure, Route } from '../../models/model.js';
import type { Problem } from '../../models/problem.js';
import { Timetable } from '../../schedule/timetable.js';

/** Part of a task's rate, on one path: a tap and then arcs. */
interface Stream {
  readonly task: number;
  readonly edges: number[];
  readonly rate: number;
  readonly since: number;
  isClosed: boolean;
}

/** The paths seen so far, as a tree of their arcs, so that equal routes are one object. */
interface RouteTree {
  route?: Route;
  readonly next: Map<number, RouteTree>;
}

/** Closed streams are cleared from an edge's list whenever its length reaches a multiple of this. */
const CLEAR_EVERY = 64;

/** Where the model has routes, gives the segments theirs. A stream moves only when another needs its room. */
export function addRoutes(problem: Problem, timetable: Timetable): Timetable {
  const { structure } = problem;
  if (structure.kind !== 'flow' || !structure.describeRoute) return timetable;
  return new Router(problem, structure.network, structure.describeRoute).run(timetable);
}

class Router {
  private readonly flow: LiveFlow;
  /** By edge: its flow, less that of the streams over it. */
  private readonly unassigned: Float64Array;
  private readonly streamsOver: (Stream[] | undefined)[];
  private readonly overdrawn: WorkList;
  /** By task: its rate, less that of its streams. */
  private readonly owed: Float64Array;
  private readonly creditors: WorkList;
  private readonly routes: RouteTree = { next: new Map() };
  private readonly routed = new Timetable();
  private now = 0;

  constructor(
    { siteOf, taskCount }: Problem,
    network: FlowStructure['network'],
    private readonly describeRoute: (arcs: number[]) => Route,
  ) {
    this.flow = new LiveFlow(network, siteOf);
    this.unassigned = new Float64Array(this.flow.flow.length);
    this.streamsOver = new Array<undefined>(this.unassigned.length).fill(undefined);
    this.overdrawn = new WorkList(this.unassigned.length);
    this.owed = new Float64Array(taskCount);
    this.creditors = new WorkList(taskCount);
    this.flow.onChange = (edge, change) => {
      if ((this.unassigned[edge] += change) < 0) this.overdrawn.add(edge);
    };
  }

  run({ task, start, end, rate }: Timetable): Timetable {
    const starts = sortedBy(start.view());
    const ends = sortedBy(end.view());
    for (let started = 0, ended = 0; ended < ends.length;) {
      const nextStart = started < starts.length ? start.values[starts[started]] : Infinity;
      this.now = Math.min(nextStart, end.values[ends[ended]]);
      for (; ended < ends.length && end.values[ends[ended]] === this.now; ended++) {
        this.stop(task.values[ends[ended]]);
      }
      for (; started < starts.length && start.values[starts[started]] === this.now; started++) {
        this.start(task.values[starts[started]], rate.values[starts[started]]);
      }
      this.reassign();
    }
    return this.routed;
  }

  private start(task: number, rate: number): void {
    if (this.flow.raise(task, rate) < rate) throw new Error('A schedule does not fit its network.');
    this.owed[task] += rate;
    this.creditors.add(task);
  }

  private stop(task: number): void {
    const { firstTap, arcCount } = this.flow;
    for (let tap = firstTap[task]; tap < firstTap[task + 1]; tap++) {
      for (const stream of this.streamsOver[arcCount + tap] ?? []) {
        if (stream.isClosed) continue;
        this.close(stream);
        for (const edge of stream.edges) this.flow.change(edge, -stream.rate);
      }
      this.streamsOver[arcCount + tap] = undefined;
    }
    this.owed[task] = 0;
  }

  private reassign(): void {
    const { unassigned, owed } = this;
    while (this.overdrawn.size > 0) {
      const edge = this.overdrawn.pop();
      for (let stream; unassigned[edge] < 0 && (stream = this.streamsOver[edge]?.pop());) {
        if (!stream.isClosed) this.close(stream);
      }
    }
    while (this.creditors.size > 0) {
      const task = this.creditors.pop();
      while (owed[task] > 0) {
        const edges = this.flow.trace(task, unassigned);
        const rate = edges.reduce((least, edge) => Math.min(least, unassigned[edge]), owed[task]);
        const stream = { task, edges, rate, since: this.now, isClosed: false };
        owed[task] -= rate;
        for (const edge of edges) {
          unassigned[edge] -= rate;
          const streams = (this.streamsOver[edge] ??= []);
          if (streams.push(stream) % CLEAR_EVERY === 0) {
            this.streamsOver[edge] = streams.filter(({ isClosed }) => !isClosed);
          }
        }
      }
    }
  }

  private close(stream: Stream): void {
    const { task, edges, rate, since } = stream;
    stream.isClosed = true;
    for (const edge of edges) this.unassigned[edge] += rate;
    this.owed[task] += rate;
    this.creditors.add(task);
    this.routed.add(task, since, this.now, rate);
    this.routed.routes.push(this.routeOf(edges));
  }

  private routeOf(edges: number[]): Route {
    let tree = this.routes;
    for (let i = 1; i < edges.length; i++) {
      let branch = tree.next.get(edges[i]);
      if (!branch) tree.next.set(edges[i], (branch = { next: new Map() }));
      tree = branch;
    }
    return (tree.route ??= this.describeRoute(edges.slice(1).map((arc) => this.flow.network.givenArc[arc])));
  }
}
