import type { ConversionReport, ProblemDetails, SolveStatus } from '../instance/types.js';

const FIRST_POLL_MS = 30;
const SLOWEST_POLL_MS = 300;

interface Sending extends Pick<RequestInit, 'signal' | 'keepalive'> {
  readonly body?: Blob;
  readonly type?: string;
}

export class Refusal extends Error {
  constructor(readonly problem: ProblemDetails) {
    super(problem.detail);
  }
}

/** The service that served this page. Bodies stay Blobs, which cost the page nothing however large. */
export class Api {
  /** Kept in memory only. */
  key = '';

  async convert(
    file: Blob,
    settings: URLSearchParams,
    signal: AbortSignal,
  ): Promise<{ instance: Blob; report: ConversionReport }> {
    const response = await this.call('POST', `convert?${settings}`, {
      body: file,
      type: 'application/octet-stream',
      signal,
    });
    const report = JSON.parse(response.headers.get('coflow-conversion') ?? '{}') as ConversionReport;
    return { instance: await response.blob(), report };
  }

  /** Follows a background solve to its answer. An abort cancels it on the service too. */
  async solve(
    request: Blob,
    signal: AbortSignal,
    onStatus: (status: SolveStatus) => void = () => {},
  ): Promise<Blob> {
    signal.throwIfAborted();
    let status = (await (await this.call('POST', 'solves', { body: request })).json()) as SolveStatus;
    const path = `solves/${status.id}`;
    try {
      for (let wait = FIRST_POLL_MS; status.state === 'queued' || status.state === 'running'; wait *= 1.5) {
        await new Promise((resolve) => setTimeout(resolve, Math.min(wait, SLOWEST_POLL_MS)));
        status = (await (await this.call('GET', path)).json()) as SolveStatus;
        signal.throwIfAborted();
        onStatus(status);
      }
      if (status.error) throw new Refusal(status.error);
      return await (await this.call('GET', `${path}/result`)).blob();
    } finally {
      // If this fails, the solve expires by itself.
      await this.call('DELETE', path).catch(() => {});
    }
  }

  private async call(
    method: string,
    path: string,
    { body, type = 'application/json', ...init }: Sending = {},
  ): Promise<Response> {
    const headers = {
      ...(body && { 'content-type': type }),
      ...(this.key && { authorization: `Bearer ${this.key}` }),
    };
    const response = await fetch(path, { method, body, headers, ...init }).catch(() => {
      throw new Error('The service cannot be reached. Check that it is running, and try again.');
    });
    if (response.ok) return response;
    if (response.headers.get('content-type')?.includes('problem+json')) {
      throw new Refusal((await response.json()) as ProblemDetails);
    }
    throw new Error(`Something between this page and the service answered ${response.status}.`);
  }
}
