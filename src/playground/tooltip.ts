import { byId } from './dom.js';

/** Shows the text beside the pointer, or nothing if there is none. */
export function showTooltip({ clientX, clientY }: PointerEvent, text?: string): void {
  const tooltip = Object.assign(byId('tooltip'), { hidden: !text, textContent: text ?? '' });
  // At the left edge it has its natural width to measure.
  tooltip.style.left = '0';
  tooltip.style.left = `${Math.max(0, Math.min(clientX + 14, innerWidth - tooltip.offsetWidth - 20))}px`;
  tooltip.style.top = `${Math.min(clientY + 14, innerHeight - tooltip.offsetHeight - 4)}px`;
}

/** A finger leaves as soon as it lifts, so what it asked for stays until the next touch or scroll. */
export function hideTooltip(event: Event): void {
  const isLifted = event.type === 'pointerleave' && (event as PointerEvent).pointerType === 'touch';
  if (!isLifted) byId('tooltip').hidden = true;
}

for (const type of ['pointerdown', 'scroll']) document.addEventListener(type, hideTooltip, true);
