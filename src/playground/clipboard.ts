import { create } from './dom.js';

/** Returns whether it worked. Over plain HTTP, browsers offer `navigator.clipboard` to localhost alone. */
export async function copyText(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return copyBySelection(text);
  }
}

function copyBySelection(value: string): boolean {
  const focused = document.activeElement as HTMLElement | null;
  const field = create('textarea', { value, readOnly: true, className: 'unseen' });
  document.body.appendChild(field).select();
  const isCopied = document.execCommand('copy');
  field.remove();
  focused?.focus({ preventScroll: true });
  return isCopied;
}
