// A buzzer. It is seen to sound, and not heard.

import '@wokwi/elements/dist/esm/buzzer-element.js';
import { html } from 'lit';
import { numberOf } from '../state';
import type { View } from './view';

export const buzzer: View = {
  draw: (part) => html`<wokwi-buzzer .hasSignal=${numberOf(part, 'hz') > 0}></wokwi-buzzer>`,
};
