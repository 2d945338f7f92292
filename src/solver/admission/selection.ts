import { sum } from '../../graph/arrays.js';
import type { Meter } from '../../graph/meter.js';
import { weightedSum } from '../../schedule/metrics.js';
import type { LoadedProblem } from '../loads/loads.js';
import type { Budget } from '../limits/budget.js';
import type { Constraint, ProgramSolver } from '../lp/program.js';
import { stepOf } from '../workspace/weights.js';
import { admit, entriesWithin, possibleAlone, type Window } from './admit.js';

/** Past this many entries the program takes no further rows, which only weakens its bound. */
const MOST_NONZEROS = 300_000;
/** The solver's bound is trusted to this share of all weight. */
const TOLERANCE = 1e-6;

/**
 * Chooses the jobs that will be on time, by an integer program: in each window of each lane, the chosen loads fit. It
 * has only the rows that some choice has broken. All hold for every schedule, so its bound does too.
 */
export class Selection {
  /** No schedule has more weight on time. */
  mostMet: number;
  /** By job: its deadline, or Infinity if it has none or cannot meet it even alone. */
  readonly possible: Float64Array;
  private readonly rows = new Map<string, Constraint>();
  private nonzeros = 0;

  constructor(
    private readonly loaded: LoadedProblem,
    deadline: Float64Array,
    private readonly solve: ProgramSolver,
  ) {
    this.possible = possibleAlone(loaded, deadline);
    this.mostMet = weightedSum(loaded.problem, (job) => (this.possible[job] < Infinity ? 1 : 0));
  }

  /** Yields ever more informed choices, until one fits all lanes. */
  *choices(budget: Budget): Generator<Float64Array> {
    for (let rowCount = -1; this.rows.size > rowCount;) {
      rowCount = this.rows.size;
      const wanted = this.best(budget);
      if (!wanted) return;
      yield wanted;
      for (const window of admit(this.loaded, wanted, () => true, budget).overloaded) {
        this.addWindow(window, budget);
      }
    }
  }

  /** Notes that these jobs cannot all be on time. Returns whether that is new. */
  ruleOut(jobs: number[]): boolean {
    return this.add(jobs.join(), {
      indices: jobs,
      values: jobs.map(() => 1),
      lower: -Infinity,
      upper: jobs.length - 1,
    });
  }

  private addWindow(window: Window, meter: Meter): void {
    if (this.nonzeros > MOST_NONZEROS) return;
    const { jobOf, load } = this.loaded.loads.lanes;
    const entries = entriesWithin(this.loaded, window, this.possible, meter);
    this.add(`${entries[0]} until ${window.until}`, {
      indices: entries.map((entry) => jobOf[entry]),
      values: entries.map((entry) => load[entry] / window.room),
      lower: -Infinity,
      upper: 1,
    });
  }

  private add(key: string, row: Constraint): boolean {
    if (this.rows.has(key)) return false;
    this.rows.set(key, row);
    this.nonzeros += row.indices.length;
    return true;
  }

  /** The due times of the best choice that keeps the rows so far. A job in no row is always chosen. */
  private best(budget: Budget): Float64Array | undefined {
    const rows = [...this.rows.values()];
    const jobs = [...new Set(rows.flatMap((row) => row.indices))];
    const weights = jobs.map((job) => this.loaded.problem.weight[job]);
    const total = sum(weights);
    const columnOf = new Map(jobs.map((job, column) => [job, column]));
    if (total === 0) return this.possible.map((time, job) => (columnOf.has(job) ? Infinity : time));
    const step = stepOf(weights, TOLERANCE * total);
    const unit = step ?? total * TOLERANCE;
    const { values, bound } = this.solve(
      {
        cost: weights.map((weight) => (step ? -Math.round(weight / step) : -weight / unit)),
        lower: jobs.map(() => 0),
        upper: jobs.map(() => 1),
        constraints: rows.map((row) => ({
          ...row,
          indices: row.indices.map((job) => columnOf.get(job) as number),
        })),
        isIntegral: true,
      },
      budget,
    );
    const units = (TOLERANCE * total) / unit - bound;
    const unchallenged = weightedSum(this.loaded.problem, (job) =>
      this.possible[job] < Infinity && !columnOf.has(job) ? 1 : 0,
    );
    const proved = unchallenged + unit * (step ? Math.floor(units) : units);
    if (proved < this.mostMet) this.mostMet = proved;
    if (!values) return undefined;
    const wanted = this.possible.slice();
    jobs.forEach((job, column) => values[column] < 0.5 && (wanted[job] = Infinity));
    return wanted;
  }
}
