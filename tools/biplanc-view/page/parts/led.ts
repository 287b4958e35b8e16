// An LED, which glows by its duty.

import '@wokwi/elements/dist/esm/led-element.js';
import { html } from 'lit';
import { numberOf } from '../state';
import type { View } from './view';

export const led: View = {
  draw(part) {
    const level = numberOf(part, 'level') / 255;
    return html`<wokwi-led color="red" .value=${level > 0} .brightness=${level}></wokwi-led>`;
  },
};
