import { figure, type Axis } from '../instance/scale.js';

const MOST_MARKS = 10;

/** Round times in the axis's unit between two ticks, as many as their labels leave room for in `width` pixels. */
export function axisMarks(
  fromTick: number,
  toTick: number,
  { tick, finestStep }: Axis,
  width: number,
): number[] {
  const [from, to] = [fromTick * tick, toTick * tick];
  const least = (to - from) / Math.min(MOST_MARKS, width / (30 + 7 * figure(Math.round(to)).length));
  const power = Math.max(finestStep, 10 ** Math.floor(Math.log10(least)));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
  const first = Math.ceil(from / step) * step;
  return Array.from({ length: Math.floor((to - first) / step + 1e-9) + 1 }, (_, i) => first + i * step);
}
