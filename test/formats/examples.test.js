import { readdirSync } from 'node:fs';
import t from 'tap';
import { instanceExamples } from '#dist/formats/examples.js';
import { modelTypes } from '#dist/instance/schemas.js';

t.test('every model has an example', async (t) => {
  const types = new Set(instanceExamples().map(({ value }) => value.model.type));
  t.same([...types].sort(), modelTypes.toSorted());
});

t.test('every instance in examples/ is offered', async (t) => {
  const files = readdirSync(new URL('../../examples', import.meta.url)).filter((file) =>
    file.endsWith('.json'),
  );
  const offered = [...instanceExamples().map(({ name }) => name), 'deadlines', 'verify'];
  t.same(files.sort(), offered.map((name) => `${name}.json`).sort());
});
