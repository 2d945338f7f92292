import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from 'esbuild';
import t from 'tap';
import { plainEnvironment, ROOT } from '../support/processes.js';

const PROGRAM = `
import { convert, schedule } from 'matroid-coflow';

async function main() {
  const { instance } = await convert('job,from,to,size\\nx,a,c,3\\ny,b,c,2\\n', { model: 'partition' });
  for (const lpSolver of ['glpk', 'highs']) {
    const { lp, metrics } = await schedule({ ...instance, options: { algorithm: 'lp-rounding', lpSolver } });
    console.log(lp.solver, metrics.weightedFlowTime);
  }
  await schedule(instance, { offThread: true }).catch(({ message }) => console.log(message));
}
main();`;

for (const [format, extension] of [
  ['esm', 'mjs'],
  ['cjs', 'cjs'],
]) {
  t.test(`the library works in a bundle, as ${format}, far from its files`, async (t) => {
    const cwd = mkdtempSync(join(tmpdir(), 'coflow-bundle-'));
    t.teardown(() => rmSync(cwd, { recursive: true }));
    const outfile = join(cwd, `program.${extension}`);
    const stdin = { contents: PROGRAM, resolveDir: ROOT };
    await build({ stdin, outfile, format, bundle: true, platform: 'node', logLevel: 'error' });
    const printed = execFileSync(process.execPath, [outfile], {
      cwd,
      env: plainEnvironment(),
      encoding: 'utf8',
    });
    t.match(printed, /^glpk 7\nhighs 7\nA bundled library cannot start a thread/);
  });
}
