// A strip of WS2812 pixels.

import { html } from 'lit';
import type { View } from './view';

export const pixels: View = {
  covers: /^pixel/,
  draw({ quantities }) {
    const colours = quantities.filter(({ name }) => name.startsWith('pixel')).map(({ spelt }) => `#${spelt?.slice(2)}`);
    const pixel = (colour: string) => html`<span class="pixel" style="--colour: ${colour}" title=${colour}></span>`;
    return html`<div class="strip" role="img" aria-label=${colours.slice(0, 64).join(' ')}>${colours.map(pixel)}</div>`;
  },
};
