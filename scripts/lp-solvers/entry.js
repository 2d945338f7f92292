import highs from 'highs';
import binary from 'highs/runtime';

export { default as loadGlpk } from 'glpk.js/node';

// This build ignores the option wasmBinary.
export const loadHighs = () =>
  highs({
    instantiateWasm: (imports, done) =>
      done(new WebAssembly.Instance(new WebAssembly.Module(Buffer.from(binary, 'base64')), imports)),
  });
