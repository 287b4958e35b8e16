// A matrix of LEDs: the micro:bit's, or a MAX7219's.

import { html, nothing } from 'lit';
import { textOf } from '../state';
import type { View } from './view';

export const lamps: View = {
  covers: /^dots$/,
  draw(part) {
    const rows = textOf(part, 'dots').split('\n');
    const lamp = (dot: string) => html`<span class="lamp" style="--glow: ${Number(dot === '#')}"></span>`;
    // A MAX7219 may be wired to digits instead, and is taken to be if it shows only those.
    const digits = textOf(part, 'text');
    return html`<div class="lamps" style="--columns: ${rows[0]?.length}" role="img" aria-label=${rows.join(' ')}>${[...rows.join('')].map(lamp)}</div>
      ${digits.trim() && !digits.includes('?') ? html`<pre class="digits">${digits}</pre>` : nothing}`;
  },
};
