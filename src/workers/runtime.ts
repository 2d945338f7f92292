import { pino, type DestinationStream, type Logger } from 'pino';
import type { Answered, Errand } from './messages.js';
import { Metrics } from './metrics.js';
import { Pool } from './pool.js';
import type { ServiceSettings } from './settings.js';
import type { Watch } from './waiter.js';

export interface RuntimeOptions {
  readonly settings: ServiceSettings;
  /** Where the log goes, if not to standard output. */
  readonly logTo?: DestinationStream;
  readonly workerFile?: URL;
}

/** What an API process and a worker process both consist of. */
export class Runtime {
  readonly settings: ServiceSettings;
  readonly log: Logger;
  readonly metrics = new Metrics();
  readonly pool: Pool;
  isStopping = false;

  constructor({ settings, logTo, workerFile }: RuntimeOptions, role: 'api' | 'worker') {
    this.settings = settings;
    this.log = pino({ level: settings.logLevel }, logTo);
    for (const name of settings.shadowed) {
      this.log.warn(
        `${name} holds a service link, and counts as unset. Set it, or enableServiceLinks: false.`,
      );
    }
    this.pool = new Pool({
      settings,
      workerFile,
      withSpares: role === 'api',
      onRestart: () => this.metrics.workerRestarts.inc(),
      onIdleError: (err) => this.log.error({ err }, 'an idle worker thread failed'),
    });
    this.metrics.watch(
      'coflow_queue_depth',
      'Requests waiting for a thread of this process.',
      () => this.pool.waiting,
    );
    this.metrics.watch(
      'coflow_workers_busy',
      'Threads of this process that are at work.',
      () => this.pool.running,
    );
  }

  /** As `Pool.run`, and counts the answer in the metrics. */
  run(errand: Errand, watch: Watch): Promise<Answered> {
    return this.pool.run(errand, watch).then((answered) => {
      if (answered.flowTimeRatio !== undefined) this.metrics.certifiedGap.observe(answered.flowTimeRatio - 1);
      return answered;
    });
  }
}
