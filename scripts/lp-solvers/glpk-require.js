// glpk.js takes no options, and reads its WebAssembly through `createRequire`. This stands in for that.
import { createRequire as createRealRequire } from 'node:module';
import binary from '../../node_modules/glpk.js/dist/glpk.wasm';

export function createRequire(url) {
  const require = createRealRequire(url);
  const readFileSync = () => Buffer.from(binary, 'base64');
  return (name) => (name === 'fs' ? { ...require(name), readFileSync } : require(name));
}
