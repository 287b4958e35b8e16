// A rotary encoder.

import '@wokwi/elements/dist/esm/ky-040-element.js';
import { html } from 'lit';
import { send } from '../link';
import type { View } from './view';

export const encoder: View = {
  draw(part) {
    const turn = (clicks: number) => () => send(`set ${part.name} turn ${clicks}`);
    return html`<button type="button" aria-label="Turn ${part.name} left" @click=${turn(-1)}>↺</button>
      <wokwi-ky-040 @rotate-cw=${turn(1)} @rotate-ccw=${turn(-1)}></wokwi-ky-040>
      <button type="button" aria-label="Turn ${part.name} right" @click=${turn(1)}>↻</button>`;
  },
};
