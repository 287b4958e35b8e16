// An infrared remote, whose address is 0, and its receiver.

import '@wokwi/elements/dist/esm/ir-receiver-element.js';
import '@wokwi/elements/dist/esm/ir-remote-element.js';
import { html } from 'lit';
import { send } from '../link';
import type { View } from './view';

export const remote: View = {
  draw(part) {
    const point = ({ detail }: CustomEvent<{ irCode: number }>) =>
      send(`set ${part.name} send 0x${detail.irCode.toString(16).padStart(4, '0')}`);
    return html`<wokwi-ir-remote @button-press=${point}></wokwi-ir-remote><wokwi-ir-receiver></wokwi-ir-receiver>`;
  },
};
