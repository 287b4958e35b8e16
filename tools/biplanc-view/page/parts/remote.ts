// An infrared remote, whose address is 0, and its receiver.

import '@wokwi/elements/dist/esm/ir-receiver-element.js';
import '@wokwi/elements/dist/esm/ir-remote-element.js';
import { html } from 'lit';
import { send } from '../link';
import { keys } from './keys';
import type { View } from './view';

/** Those of the drawing. */
const CODES: Record<string, number> = {
  power: 0xa2,
  menu: 0xe2,
  test: 0x22,
  plus: 0x02,
  back: 0xc2,
  previous: 0xe0,
  play: 0xa8,
  next: 0x90,
  minus: 0x98,
  C: 0xb0,
  0: 0x68,
  1: 0x30,
  2: 0x18,
  3: 0x7a,
  4: 0x10,
  5: 0x38,
  6: 0x5a,
  7: 0x42,
  8: 0x4a,
  9: 0x52,
};

export const remote: View = {
  draw(part) {
    const point = (code: number) => send(`set ${part.name} send 0x${code.toString(16).padStart(4, '0')}`);
    return html`<wokwi-ir-remote @button-press=${({ detail }: CustomEvent<{ irCode: number }>) => point(detail.irCode)}></wokwi-ir-remote>
      <wokwi-ir-receiver></wokwi-ir-receiver>
      ${keys(
        Object.keys(CODES),
        (key) => `Key ${key} of ${part.name}`,
        (key) => point(CODES[key] ?? 0),
      )}`;
  },
};
