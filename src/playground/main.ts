import { Api } from './api.js';
import { byId, create } from './dom.js';
import { Editor } from './editor.js';
import { Results } from './results.js';
import { Runner } from './runner.js';
import { Source } from './source.js';

const setup = (await (await fetch('playground/setup.json')).json()) as {
  needsKey: boolean;
  examples: { name: string; title: string; description: string; value: unknown }[];
};
const api = new Api();
const results = new Results();
const editor = new Editor(() => {
  source.noteEdit();
  results.markStale();
});
const source: Source = new Source(api, editor);
const runner = new Runner(api, editor, source, results);
const exampleInput = byId<HTMLSelectElement>('example');
const fileInput = byId<HTMLInputElement>('file');

function solveExample(): void {
  const { description, value } = setup.examples[exampleInput.selectedIndex];
  source.chooseExample(description, value);
  void runner.solve();
}

function solveFile(file: File | null | undefined): void {
  if (!file) return;
  exampleInput.value = '';
  source.chooseFile(file);
  results.hide();
  void runner.solve();
}

function onSubmit(id: string, action: () => void): void {
  byId(id).onsubmit = (event) => {
    event.preventDefault();
    action();
  };
}

exampleInput.append(
  ...setup.examples.map(({ name, title }) => create('option', { value: name, textContent: title })),
  create('option', { value: '', textContent: 'Your own', hidden: true }),
);
exampleInput.onchange = solveExample;
byId('open').onclick = () => fileInput.click();
fileInput.onchange = () => {
  solveFile(fileInput.files?.[0]);
  fileInput.value = '';
};
byId('conversion').onchange = () => solveFile(source.file);
byId('cancel').onclick = () => runner.cancel();
byId('stop').onclick = () => runner.stop();
addEventListener('pagehide', () => runner.cancel());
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
solveExample();
