/** `join` waits for `users` from 3, then computes until 5. `query` has no work, and completes at 8. */
export const oneQuery = (deadline) => ({
  model: { type: 'partition' },
  jobs: [
    { id: 'query', weight: 2, after: ['join'], delay: 1, deadline, tasks: [] },
    { id: 'join', weight: 0, after: ['orders', 'users'], delay: 2, tasks: [{ machine: 'c', size: 2 }] },
    { id: 'orders', weight: 0, tasks: [{ machine: 'a', size: 1 }] },
    { id: 'users', weight: 0, tasks: [{ machine: 'b', size: 3 }] },
  ],
});

/** Only one can be on time. Keeping the heavier so costs 44, and the rules, which take the other first, cost 34. */
export const twoDue = (lighter = 'media') => ({
  model: { type: 'uniform' },
  jobs: [
    { id: lighter, weight: 2, deadline: 2, tasks: [{ size: 2 }] },
    { id: 'ledger', weight: 3, deadline: 8, tasks: [{ size: 8 }] },
  ],
});
