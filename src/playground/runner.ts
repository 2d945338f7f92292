import { describeProgress } from '../formats/wording.js';
import type { ScheduleAnswer } from '../instance/types.js';
import { Refusal, type Api } from './api.js';
import { inBackground } from './chores.js';
import { byId, setText } from './dom.js';
import type { Editor } from './editor.js';
import { offerExports } from './exports.js';
import { layOutPlaces } from './map/layout.js';
import type { Results } from './results.js';
import type { Source } from './source.js';

const BASELINES = ['fifo', 'sebf', 'primal-dual'] as const;
const STOPPING = 'Stopping, with the best schedule so far…';

/** Runs one piece of work at a time for the page, and reports how it went. */
export class Runner {
  private current?: AbortController;
  private stopping = new AbortController();

  constructor(
    private readonly api: Api,
    private readonly editor: Editor,
    private readonly source: Source,
    private readonly results: Results,
  ) {}

  cancel(): void {
    this.current?.abort();
    this.current = undefined;
    this.setBusy(false);
    setText('status', 'Cancelled.');
  }

  stop(): void {
    this.stopping.abort();
    byId<HTMLButtonElement>('stop').disabled = true;
    setText('status', STOPPING);
  }

  /** Ends whatever is running, and solves the chosen instance. */
  async solve(): Promise<void> {
    this.current?.abort();
    const { signal } = (this.current = new AbortController());
    this.stopping = new AbortController();
    byId('error').hidden = true;
    this.editor.clearMarks();
    this.results.markStale();
    this.setBusy(true);
    let isInEditor = false;
    try {
      await this.source.read(signal);
      isInEditor = true;
      if (byId('key-form').hidden || this.api.key) await this.solveAndCompare(signal);
      else setText('status', 'Enter the API key to solve.');
    } catch (error) {
      if (!signal.aborted) this.report(error as Error, isInEditor);
    }
    if (!signal.aborted) this.setBusy(false);
  }

  private async solveAndCompare(signal: AbortSignal): Promise<void> {
    const { api, results } = this;
    const stop = this.stopping.signal;
    const { content } = this.editor;
    const defaults = { timeLimitMs: 1000 * byId<HTMLInputElement>('time-limit').valueAsNumber };
    const startedAt = performance.now();
    const tell = (text: string): void => {
      signal.throwIfAborted();
      setText('status', text);
    };

    tell('Sending the instance…');
    const request = await inBackground('withOptions', content, defaults, { detail: 'segments' });
    const answer = await api.solve(request, {
      signal,
      stop,
      onStatus: ({ state, progress }) => {
        const seconds = ((performance.now() - startedAt) / 1000).toFixed(1);
        if (stop.aborted) tell(STOPPING);
        else if (state === 'queued') tell('Waiting for a worker…');
        else tell(`Solving, ${seconds} s${progress ? `: ${describeProgress(progress)}` : '…'}`);
      },
    });
    tell('Drawing the schedule…');
    byId<HTMLButtonElement>('stop').disabled = true;
    const analysis = await inBackground('analyse', request, answer);
    const mapLayout = analysis.atlas ? await layOutPlaces(analysis.atlas) : [];
    signal.throwIfAborted();
    results.show(analysis, mapLayout);
    if (this.editor.content !== content) results.markStale();
    await offerExports(request, answer, api.key !== '');

    for (const algorithm of BASELINES) {
      tell(`Comparing with ${algorithm}…`);
      // Only the schedule is wanted, so any gap will do and no time goes on a bound.
      const asked = await inBackground('withOptions', content, defaults, {
        algorithm,
        detail: 'jobs',
        gap: Number.MAX_VALUE,
      });
      const baseline = JSON.parse(
        await (await api.solve(asked, { signal, stop, onStatus() {} })).text(),
      ) as ScheduleAnswer;
      signal.throwIfAborted();
      results.addBaseline(baseline);
    }
    tell('Done.');
  }

  private report(error: Error, isInEditor: boolean): void {
    const problem = error instanceof Refusal ? error.problem : undefined;
    const fault = problem?.errors?.at(0);
    const line = fault && isInEditor ? this.editor.mark(fault) : undefined;
    const place =
      fault?.line !== undefined
        ? ''
        : line
          ? `Line ${line}: `
          : fault?.pointer
            ? `At ${fault.pointer}: `
            : '';
    setText('status', '');
    setText(
      'error',
      problem?.status === 401
        ? 'The service does not accept this key. Enter another.'
        : place + error.message,
    );
    byId('error').hidden = false;
    if (problem?.status === 401) byId('key-form').hidden = false;
  }

  private setBusy(isBusy: boolean): void {
    byId<HTMLButtonElement>('cancel').disabled = byId<HTMLButtonElement>('stop').disabled = !isBusy;
  }
}
