import type { MessagePort } from 'node:worker_threads';
import { CoflowError } from '../../instance/errors.js';
import { forgetLpSolvers } from '../../solver/lp/lp-solvers.js';
import { isRaised, type StopFlag } from '../stop-flag.js';
import { CALLS, type CallContext, type CallName } from './calls.js';

export interface Order extends Pick<CallContext<unknown>, 'policies'> {
  readonly name: CallName;
  readonly body: unknown;
  readonly stop: StopFlag;
  /** For progress, if the caller wants it. */
  readonly port?: MessagePort;
}

/** An error would lose its class and its fields between threads. */
export type Delivery = { answer: unknown } | { refusal: Pick<CoflowError, 'code' | 'message' | 'errors'> };

/** The entry point of the threads that work for the library and the command. */
export default async function deliver({ name, body, policies, stop, port }: Order): Promise<Delivery> {
  const onProgress = port && ((progress: unknown) => port.postMessage(progress));
  try {
    return { answer: await CALLS[name](body, { policies, onProgress, isStopped: () => isRaised(stop) }) };
  } catch (error) {
    if (error instanceof CoflowError) {
      return { refusal: { code: error.code, message: error.message, errors: error.errors } };
    }
    forgetLpSolvers();
    throw error;
  }
}
