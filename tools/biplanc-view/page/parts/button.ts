// A push button. The space bar works it too, and Ctrl with a click holds it down.

import '@wokwi/elements/dist/esm/pushbutton-element.js';
import type { PushbuttonElement } from '@wokwi/elements';
import { html } from 'lit';
import { press } from '../link';
import { keys } from './keys';
import type { View } from './view';

export const button: View = {
  covers: /^pressed$/,
  draw(part) {
    const [down, up] = [() => press(part, 'pressed', 1), () => press(part, 'pressed', 0)];
    const leave = ({ target }: Event) => {
      const drawn = target as PushbuttonElement;
      if (drawn.pressed) up();
      drawn.pressed = false;
    };
    const tap = () => {
      down();
      up();
    };
    return html`<wokwi-pushbutton color="green" @button-press=${down} @button-release=${up} @focusout=${leave}></wokwi-pushbutton>
      ${keys(['Press'], () => `Press ${part.name}`, tap)}`;
  },
};
