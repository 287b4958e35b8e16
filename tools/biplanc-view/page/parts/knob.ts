// A potentiometer.

import '@wokwi/elements/dist/esm/potentiometer-element.js';
import { html } from 'lit';
import { set } from '../link';
import { numberOf } from '../state';
import type { View } from './view';

export const knob: View = {
  draw(part) {
    const turn = ({ detail }: UIEvent) => set(part, 'value', Math.round(detail));
    return html`<wokwi-potentiometer .max=${1023} .value=${numberOf(part, 'value')} @input=${turn}></wokwi-potentiometer>`;
  },
};
