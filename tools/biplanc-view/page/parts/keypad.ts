// A keypad, of four columns or three.

import '@wokwi/elements/dist/esm/membrane-keypad-element.js';
import { html } from 'lit';
import { press, quote } from '../link';
import type { View } from './view';

export const keypad: View = {
  covers: /^key$/,
  draw: (part) =>
    html`<wokwi-membrane-keypad columns=${part.kind === 'keypad' ? 4 : 3}
      @button-press=${({ detail }: CustomEvent<{ key: string }>) => press(part, 'key', quote(detail.key))}
      @button-release=${() => press(part, 'key', 'none')}></wokwi-membrane-keypad>`,
};
