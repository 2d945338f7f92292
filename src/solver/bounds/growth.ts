/** The gradients of all these bounds jump from step to step, so the steps follow their running mean. */
export const MOMENTUM = 0.8;

/** The factor of a multiplicative update: close to `exp(move)` for small moves, much cheaper, and never far from 1. */
export function growth(move: number): number {
  return move > 0 ? 1 + Math.min(move, 0.5) : 1 / (1 + Math.min(-move, 0.5));
}
