import { decodeText, startsLikeJson } from '../formats/text.js';
import { describeConversion, describeConversionWarnings } from '../formats/wording.js';
import type { Api } from './api.js';
import { byId, setText } from './dom.js';
import { layOut, MOST_EDITABLE_BYTES, type Editor } from './editor.js';

/** Where the editor's instance comes from. The name on the page never stands over another's content. */
export class Source {
  /** The file in use, so that a change of its settings can read it again. */
  file?: File;
  /** The same, until it is in the editor. Each solve tries it anew, after a refusal or a cancel. */
  private unread?: File;

  constructor(
    private readonly api: Api,
    private readonly editor: Editor,
  ) {}

  chooseExample(description: string, value: unknown): void {
    this.file = this.unread = undefined;
    setText('source', description);
    this.editor.load(layOut(value));
  }

  chooseFile(file: File): void {
    this.file = this.unread = file;
    setText('source', file.name);
    this.editor.load('');
  }

  /** What is typed takes the place of a file that was never read. */
  noteEdit(): void {
    if (!this.unread) return;
    this.file = this.unread = undefined;
    setText('source', '');
  }

  /** Brings the chosen file into the editor, unless it is there. */
  async read(signal: AbortSignal): Promise<void> {
    const file = this.unread;
    if (!file) return;
    setText('status', 'Reading the file…');
    const { content, caption } = await this.contentOf(file, signal);
    signal.throwIfAborted();
    if (this.unread !== file) return;
    this.unread = undefined;
    setText('source', caption);
    this.editor.load(content);
  }

  private async contentOf(
    file: File,
    signal: AbortSignal,
  ): Promise<{ content: string | Blob; caption: string }> {
    const buffer = await file.arrayBuffer().catch(() => {
      throw new Error('The file cannot be read. It may have changed or moved: open it again.');
    });
    const bytes = new Uint8Array(buffer);
    if (startsLikeJson(bytes)) {
      const text = decodeText(bytes, 'invalid-json');
      return { content: file.size > MOST_EDITABLE_BYTES ? new Blob([text]) : text, caption: file.name };
    }
    const { instance, report } = await this.api.convert(file, await settingsInForm(), signal);
    return {
      content: instance.size > MOST_EDITABLE_BYTES ? instance : layOut(JSON.parse(await instance.text())),
      caption: [`${file.name}:`, describeConversion(report), ...describeConversionWarnings(report)].join(' '),
    };
  }
}

async function settingsInForm(): Promise<URLSearchParams> {
  const settings = new URLSearchParams();
  for (const [name, value] of new FormData(byId<HTMLFormElement>('conversion'))) {
    const text =
      typeof value === 'string'
        ? value
        : decodeText(new Uint8Array(await value.arrayBuffer()), 'invalid-file');
    if (text !== '') settings.set(name, text);
  }
  return settings;
}
