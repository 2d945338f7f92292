// Writes GLPK and HiGHS with their WebAssembly as one module, `#lp-solvers`. As installed, each reads a file beside
// itself, which a program that bundles the library would not have.
import { readFileSync } from 'node:fs';
import { build } from 'esbuild';

await build({
  entryPoints: ['scripts/lp-solvers/entry.js'],
  outfile: 'dist/lp-solvers.js',
  bundle: true,
  platform: 'node',
  format: 'esm',
  loader: { '.wasm': 'base64' },
  alias: { module: './scripts/lp-solvers/glpk-require.js' },
  // Both only need some file URL, and a CommonJS bundle has no `import.meta`.
  define: { 'import.meta.url': 'someUrl' },
  banner: {
    js: `/*! glpk.js is under the GPL-3.0, and highs under this licence:\n${readFileSync('node_modules/highs/LICENSE')} */
import { pathToFileURL } from 'node:url';
const someUrl = pathToFileURL(process.execPath).href;`,
  },
  logLevel: 'warning',
});
