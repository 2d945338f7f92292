/** As scripts/bundle-lp-solvers.js writes it. */
declare module '#lp-solvers' {
  import type { GLPK } from 'glpk.js/node';
  import type { Highs } from 'highs';

  export function loadGlpk(): Promise<GLPK>;
  export function loadHighs(): Promise<Highs>;
}
