import { MessageChannel, receiveMessageOnPort } from 'node:worker_threads';
import type { Piscina } from 'piscina';
import { CoflowError } from '../../instance/errors.js';
import { newStopFlag, raise } from '../stop-flag.js';
import { CALLS, type AnswerOf, type CallContext, type CallName, type ToldBy } from './calls.js';
import type { Delivery, Order } from './thread.js';

export interface CallHooks<Told> extends Omit<CallContext<Told>, 'isStopped'> {
  readonly signal?: AbortSignal;
  readonly offThread?: boolean;
}

/** A thread stays warm this long for the next call, and does not keep the process alive. */
const IDLE_MS = 60_000;

let threads: Promise<Piscina> | undefined;

/** Runs an operation on this thread or another. A signal makes it answer at once, or if it cannot, reject. */
export async function call<Name extends CallName>(
  name: Name,
  body: unknown,
  hooks: CallHooks<ToldBy<Name>>,
): Promise<AnswerOf<Name>> {
  const { signal, offThread, ...context } = hooks as CallHooks<unknown>;
  try {
    const answer = offThread
      ? callThread(name, body, context, signal)
      : CALLS[name](body, { ...context, isStopped: signal && (() => signal.aborted) });
    return (await answer) as AnswerOf<Name>;
  } catch (error) {
    if (name === 'replay' && !(error instanceof CoflowError)) signal?.throwIfAborted();
    throw error;
  }
}

async function callThread(
  name: CallName,
  body: unknown,
  { policies, onProgress }: CallContext<unknown>,
  signal?: AbortSignal,
): Promise<unknown> {
  const pool = await (threads ??= startThreads());
  const stop = newStopFlag();
  const halt = (): void => raise(stop);
  if (signal?.aborted) halt();
  signal?.addEventListener('abort', halt);
  const { port1: here, port2: there } = new MessageChannel();
  const failures: unknown[] = [];
  const tell = (progress: unknown): void => {
    try {
      if (failures.length === 0) onProgress?.(progress);
    } catch (error) {
      failures.push(error);
      halt();
    }
  };
  here.on('message', tell);
  try {
    const order: Order = { name, body, policies, stop, port: onProgress && there };
    const delivery = (await pool.run(order, { transferList: onProgress ? [there] : [] })) as Delivery;
    for (let late = receiveMessageOnPort(here); late; late = receiveMessageOnPort(here)) tell(late.message);
    if ('refusal' in delivery) {
      throw new CoflowError(delivery.refusal.code, delivery.refusal.message, delivery.refusal.errors);
    }
    if (failures.length > 0) throw failures[0];
    return delivery.answer;
  } catch (error) {
    if ((error as Error).name !== 'DataCloneError') throw failures.at(0) ?? error;
    const cause = 'The instance holds a function, which cannot go to another thread.';
    throw new CoflowError('invalid-request', `${cause} Set offThread to false.`);
  } finally {
    here.close();
    signal?.removeEventListener('abort', halt);
  }
}

async function startThreads(): Promise<Piscina> {
  // In a bundle, this module has another URL or none.
  if (!/\/calls\/call\.js$/.test(import.meta.url)) {
    const fix = 'Keep matroid-coflow out of the bundle, or set offThread to false.';
    throw new CoflowError('invalid-request', `A bundled library cannot start a thread. ${fix}`);
  }
  const { Piscina } = await import('piscina');
  const filename = new URL('./thread.js', import.meta.url).href;
  // The program's own flags, such as --input-type, may not suit a thread.
  const pool = new Piscina({
    filename,
    minThreads: 0,
    idleTimeout: IDLE_MS,
    atomics: 'disabled',
    execArgv: [],
  });
  // A thread failed outside a call, as when it cannot start. Calls that wait for it must not wait for ever.
  return pool.on('error', () => {
    threads = undefined;
    void pool.destroy();
  });
}
