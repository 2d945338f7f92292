import type { IndependentSet } from '../graph/independent-set.js';
import type { SinkNetwork } from '../graph/sink-network.js';
import type { TaskList } from '../instance/jobs.js';
import type { Name, ProposedSegment, Segment } from '../instance/types.js';

/** Everything that the rest of the code knows about one type of model. */
export interface ModelDefinition<Model, Task> {
  readonly defaultMaxRate: number;
  /** Why a task may be unable to run, and the fix. */
  readonly whyStuck: string;
  /** The solver's view. It also refuses unknown names and malformed models. */
  compile(model: Model, tasks: TaskList<Task>): Fabric;
  /** The verifier's view, for a model that compiles. It must not build on `compile`. */
  rules(model: Model): Rules<Task>;
}

/** What one tick can carry. Tasks at one site are interchangeable as far as the fabric goes. */
export interface Fabric {
  readonly siteOf: Int32Array;
  readonly siteCount: number;
  /** Every site is in at least one. A site that can never run is in one of capacity 0. */
  readonly bottlenecks: readonly Bottleneck[];
  /** Whether the bottlenecks say all that the structure does. If not, the solver looks for more. */
  readonly bottlenecksAreComplete: boolean;
  readonly structure: FlowStructure | OracleStructure | PortStructure;
}

/** In any tick, the rates at these sites sum to at most `capacity`. */
export interface Bottleneck {
  readonly sites: ArrayLike<number> & Iterable<number>;
  readonly capacity: number;
}

/** A gammoid: the sites are the sources of a flow. */
export interface FlowStructure {
  readonly kind: 'flow';
  readonly network: SinkNetwork;
  /** Where the answer says how a task travels: that text for a path, as indices of the model's arcs. */
  readonly describeRoute?: (arcs: number[]) => Route;
}

export type Route = Pick<Segment, 'machine' | 'path'>;

/** Any matroid: the sites are its elements. */
export interface OracleStructure {
  readonly kind: 'oracle';
  readonly emptySet: () => IndependentSet;
}

/** No matroid: site s loads the two ports `ends[2s]`, a sender, and `ends[2s + 1]`, a receiver. */
export interface PortStructure {
  readonly kind: 'ports';
  readonly ends: Int32Array;
  readonly capacity: Float64Array;
}

/** The constraints of a model, as the verifier reads them. */
export interface Rules<Task> {
  /** The field that a segment must carry. */
  readonly routeField?: keyof Route;
  /** The resources that a segment loads, or a sentence on why it may not run as it says. */
  resourcesOf?(task: Task, segment: ProposedSegment): Resource[] | string;
  /** In place of resources, for a model that is a test of independence. */
  emptyStack?(): TaskStack<Task>;
}

/** Tasks that may run in one tick, each at rate 1. */
export interface TaskStack<Task> {
  /** Adds the task if it may run with the others, and says whether it did. */
  push(task: Task): boolean;
  pop(): void;
}

/** One object for each resource: the verifier tells them apart by identity. */
export interface Resource {
  readonly kind: string;
  readonly names: readonly Name[];
  readonly capacity: number;
}
