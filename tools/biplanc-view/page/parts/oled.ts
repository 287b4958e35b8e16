// An OLED.

import '@wokwi/elements/dist/esm/ssd1306-element.js';
import { html } from 'lit';
import { guard } from 'lit/directives/guard.js';
import { numberOf, textOf } from '../state';
import type { View } from './view';

const [WIDTH, HEIGHT] = [128, 64];
const [LIT, DARK] = [
  [170, 225, 255, 255],
  [0, 0, 0, 255],
];

function imageOf(dots: string) {
  const image = new ImageData(WIDTH, HEIGHT);
  for (const [at, dot] of [...dots.replaceAll('\n', '')].entries()) image.data.set(dot === '#' ? LIT : DARK, 4 * at);
  return image;
}

export const oled: View = {
  draw(part) {
    const dots = textOf(part, 'dots');
    return html`<wokwi-ssd1306 role="img" aria-label="${numberOf(part, 'lit')} pixels are lit" .imageData=${guard([dots], () => imageOf(dots))}></wokwi-ssd1306>`;
  },
};
