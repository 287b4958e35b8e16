// A push button. The space bar works it too, and Ctrl with a click holds it down.

import '@wokwi/elements/dist/esm/pushbutton-element.js';
import { html } from 'lit';
import { press } from '../link';
import type { View } from './view';

export const button: View = {
  covers: /^pressed$/,
  draw: (part) =>
    html`<wokwi-pushbutton color="green" @button-press=${() => press(part, 'pressed', 1)} @button-release=${() => press(part, 'pressed', 0)}></wokwi-pushbutton>`,
};
