// A servo.

import '@wokwi/elements/dist/esm/servo-element.js';
import { html } from 'lit';
import { numberOf } from '../state';
import type { View } from './view';

export const servo: View = {
  draw: (part) => html`<wokwi-servo .angle=${numberOf(part, 'angle')}></wokwi-servo>`,
};
