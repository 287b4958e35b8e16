// A stepper motor.

import '@wokwi/elements/dist/esm/stepper-motor-element.js';
import { html } from 'lit';
import { numberOf } from '../state';
import type { View } from './view';

const STEPS_IN_TURN = 2048;

export const stepper: View = {
  draw: (part) =>
    html`<wokwi-stepper-motor .size=${11} arrow="orange" .angle=${(360 * numberOf(part, 'position')) / STEPS_IN_TURN}></wokwi-stepper-motor>`,
};
