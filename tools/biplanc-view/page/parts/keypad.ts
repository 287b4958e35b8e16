// A keypad, of four columns or three.

import '@wokwi/elements/dist/esm/membrane-keypad-element.js';
import { html } from 'lit';
import { press, quote } from '../link';
import { keys } from './keys';
import type { View } from './view';

export const keypad: View = {
  covers: /^key$/,
  draw(part) {
    const legend = part.kind === 'keypad' ? '123A456B789C*0#D' : '123456789*0#';
    const down = (key: string) => press(part, 'key', quote(key));
    const up = () => press(part, 'key', 'none');
    // The drawing does not let a key go when the mouse is dragged off it.
    const leave = ({ buttons }: PointerEvent) => buttons && up();
    const tap = (key: string) => {
      down(key);
      up();
    };
    return html`<wokwi-membrane-keypad columns=${legend.length / 4}
        @button-press=${({ detail }: CustomEvent<{ key: string }>) => down(detail.key)}
        @button-release=${up} @pointerleave=${leave}></wokwi-membrane-keypad>
      ${keys([...legend], (key) => `Key ${key} of ${part.name}`, tap)}`;
  },
};
