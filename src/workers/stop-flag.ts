/** Asks a busy thread to answer now. Memory that both threads see is the only way to reach one that never yields. */
export type StopFlag = Int32Array;

export const newStopFlag = (): StopFlag => new Int32Array(new SharedArrayBuffer(4));

export const raise = (flag: StopFlag): void => void Atomics.store(flag, 0, 1);

export const isRaised = (flag?: StopFlag): boolean => flag !== undefined && Atomics.load(flag, 0) === 1;
