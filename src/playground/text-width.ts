/** Of every label in the charts and on the map, as in the style sheet. */
const FONT = '12px system-ui, sans-serif';

const ruler = Object.assign(document.createElement('canvas').getContext('2d') as CanvasRenderingContext2D, {
  font: FONT,
});

/** In pixels. Fonts and scripts differ too much for a count of letters to do. */
export const textWidth = (text: string): number => Math.ceil(ruler.measureText(text).width);
