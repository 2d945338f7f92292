import { decodeText, startsLikeJson } from '../formats/text.js';
import { describeConversion } from '../formats/wording.js';
import { Api } from './api.js';
import { byId, create, setText } from './dom.js';
import { Editor, layOut } from './editor.js';
import { Results } from './results.js';
import { Runner } from './runner.js';

const setup = (await (await fetch('playground/setup.json')).json()) as {
  needsKey: boolean;
  examples: { name: string; title: string; description: string; value: unknown }[];
};
const api = new Api();
const results = new Results();
const editor = new Editor(() => results.markStale());
const runner = new Runner(api, editor, results);
const exampleInput = byId<HTMLSelectElement>('example');
const fileInput = byId<HTMLInputElement>('file');
/** The file in use, so that a change of its settings can read it again. */
let openFile: File | undefined;

function loadExample(): Promise<void> {
  const { description, value } = setup.examples[exampleInput.selectedIndex];
  openFile = undefined;
  setText('source', description);
  return editor.load(new Blob(), () => Promise.resolve(layOut(value)));
}

async function loadFile(file: File, signal: AbortSignal): Promise<void> {
  openFile = file;
  exampleInput.value = '';
  setText('source', file.name);
  setText('status', 'Reading the file…');
  const bytes = new Uint8Array(await file.arrayBuffer());
  if (startsLikeJson(bytes)) {
    const text = decodeText(bytes, 'invalid-json');
    return editor.load(new Blob([text]), () => Promise.resolve(text));
  }
  const given = [...new FormData(byId<HTMLFormElement>('conversion'))].filter(([, value]) => value !== '');
  const { instance, report } = await api.convert(file, new URLSearchParams(given as string[][]));
  signal.throwIfAborted();
  setText('source', `${file.name}: ${describeConversion(report)}`);
  await editor.load(instance, async () => layOut(JSON.parse(await instance.text())));
}

function solveFile(file: File | null | undefined): void {
  if (file) void runner.solve((signal) => loadFile(file, signal));
}

function onSubmit(id: string, action: () => void): void {
  byId(id).onsubmit = (event) => {
    event.preventDefault();
    action();
  };
}

exampleInput.append(
  ...setup.examples.map(({ name, title }) => create('option', { value: name, textContent: title })),
  create('option', { value: '', textContent: 'Your file', hidden: true }),
);
exampleInput.onchange = () => void runner.solve(loadExample);
byId('open').onclick = () => fileInput.click();
fileInput.onchange = () => {
  solveFile(fileInput.files?.[0]);
  fileInput.value = '';
};
byId('conversion').onchange = () => solveFile(openFile);
byId('cancel').onclick = () => runner.cancel();
onSubmit('solve-form', () => void runner.solve());
onSubmit('key-form', () => {
  api.key = byId<HTMLInputElement>('key').value.trim();
  byId('key-form').hidden = true;
  void runner.solve();
});

// In the capture phase, or the editor would paste the file's text at the cursor.
for (const type of ['dragover', 'dragleave', 'drop'] as const) {
  const onDrag = (event: DragEvent): void => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    event.stopPropagation();
    document.body.classList.toggle('dropping', type === 'dragover');
    if (type === 'drop') solveFile(event.dataTransfer.files.item(0));
  };
  document.addEventListener(type, onDrag, true);
}

byId('key-form').hidden = !setup.needsKey;
await runner.solve(loadExample);
