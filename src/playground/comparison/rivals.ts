/** What a schedule is compared with, the most telling first. `label` is for charts, and `phrase` for sentences. */
export const RIVALS = [
  { id: 'fair', label: 'fair sharing', phrase: 'no scheduler' },
  { id: 'fifo', label: 'first come', phrase: 'first come, first served' },
  { id: 'sebf', label: 'smallest first', phrase: 'the smallest job first' },
  { id: 'primal-dual', label: 'primal-dual', phrase: 'the primal-dual order' },
] as const;

export type Rival = (typeof RIVALS)[number];
