import { json } from '@codemirror/lang-json';
import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { lintGutter, setDiagnostics } from '@codemirror/lint';
import { EditorView } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { basicSetup } from 'codemirror';
import { findNodeAtLocation, parseTree } from 'jsonc-parser';
import type { Fault } from '../instance/types.js';
import { byId } from './dom.js';

export const MOST_EDITABLE_BYTES = 1_000_000;
const LINE_WIDTH = 80;
const LOAD = 'load';

const colours = HighlightStyle.define([
  { tag: tags.string, color: 'var(--accent)' },
  { tag: [tags.number, tags.bool, tags.null], color: 'var(--warm)' },
]);

/** JSON with each short value, and so each task, on a line of its own. */
export function layOut(value: unknown, indent = ''): string {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const isList = Array.isArray(value);
  const [open, close] = isList ? '[]' : '{}';
  const members = Object.entries(value).map(
    ([key, member]) => `${isList ? '' : `"${key}": `}${layOut(member, `${indent}  `)}`,
  );
  const flat = `${open}${members.join(', ')}${close}`;
  if (flat.length <= LINE_WIDTH) return flat;
  return `${open}\n${members.map((member) => `${indent}  ${member}`).join(',\n')}\n${indent}${close}`;
}

/** Holds the instance: as text to edit, or, if it is too large for that, as it is. */
export class Editor {
  private readonly view: EditorView;
  private large?: Blob;
  private typed?: Blob;

  /** `onEdit` is told of the reader's changes, and not of loads. */
  constructor(onEdit: () => void) {
    this.view = new EditorView({
      parent: byId('editor'),
      extensions: [
        basicSetup,
        json(),
        EditorView.lineWrapping,
        lintGutter(),
        syntaxHighlighting(colours),
        EditorView.contentAttributes.of({ 'aria-label': 'The instance, as JSON' }),
        EditorView.updateListener.of(({ docChanged, transactions }) => {
          if (!docChanged) return;
          this.typed = undefined;
          if (!transactions.some((change) => change.isUserEvent(LOAD))) onEdit();
        }),
      ],
    });
  }

  /** The same Blob until it changes. */
  get content(): Blob {
    return this.large ?? (this.typed ??= new Blob([this.view.state.doc.toString()]));
  }

  /** Text is there to edit. A Blob is kept as it is. */
  load(source: string | Blob): void {
    const insert = typeof source === 'string' ? source : '';
    this.large = typeof source === 'string' ? undefined : source;
    byId('editor').hidden = this.large !== undefined;
    byId('too-large').hidden = this.large === undefined;
    this.view.dispatch({
      changes: { from: 0, to: this.view.state.doc.length, insert },
      selection: { anchor: 0 },
      scrollIntoView: true,
      userEvent: LOAD,
    });
  }

  clearMarks(): void {
    this.view.dispatch(setDiagnostics(this.view.state, []));
  }

  /** Marks the place of a fault and moves there. Returns its line, if it has one here. */
  mark(fault: Fault): number | undefined {
    const range = this.large ? undefined : this.rangeOf(fault);
    if (!range) return undefined;
    this.view.dispatch(
      setDiagnostics(this.view.state, [{ ...range, severity: 'error', message: fault.message }]),
      {
        selection: { anchor: range.from },
        effects: EditorView.scrollIntoView(range.from, { y: 'center' }),
      },
    );
    return this.view.state.doc.lineAt(range.from).number;
  }

  private rangeOf({ pointer, line }: Fault): { from: number; to: number } | undefined {
    const { doc } = this.view.state;
    if (line !== undefined) {
      const { from, to } = doc.line(Math.min(line, doc.lines));
      return { from, to };
    }
    let node = parseTree(doc.toString());
    // A missing field has no place of its own, so the search stops at the object that lacks it.
    for (const step of pointer.split('/').slice(1)) {
      const key = node?.type === 'array' ? Number(step) : step.replaceAll('~1', '/').replaceAll('~0', '~');
      const child = node && findNodeAtLocation(node, [key]);
      if (!child) break;
      node = child;
    }
    if (!node) return undefined;
    const from = node.parent?.type === 'property' ? node.parent.offset : node.offset;
    return { from, to: Math.min(node.offset + node.length, doc.lineAt(from).to) };
  }
}
