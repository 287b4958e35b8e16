// A character LCD.

import '@wokwi/elements/dist/esm/lcd1602-element.js';
import '@wokwi/elements/dist/esm/lcd2004-element.js';
import { html } from 'lit';
import { numberOf, textOf } from '../state';
import type { View } from './view';

const BLOCK = 0xff;

/** The codes, in the LCD's own ROM, of what is not ASCII. */
const CODES: Record<string, number> = {
  '¥': 0x5c,
  '→': 0x7e,
  '←': 0x7f,
  '·': 0xa5,
  '°': 0xdf,
  ä: 0xe1,
  ß: 0xe2,
  µ: 0xe4,
  ñ: 0xee,
  ö: 0xef,
  Ω: 0xf4,
  ü: 0xf5,
  π: 0xf7,
};

const codeOf = (mark: string) => CODES[mark] ?? (mark < '\x7f' ? mark.charCodeAt(0) : BLOCK);

export const lcd: View = {
  covers: /^backlight$/,
  draw(part) {
    const codes = [...textOf(part, 'text').replaceAll('\n', '')].map(codeOf);
    const isLit = numberOf(part, 'backlight') > 0;
    return part.kind === 'lcd2004'
      ? html`<wokwi-lcd2004 aria-hidden="true" pins="i2c" .characters=${codes} .backlight=${isLit}></wokwi-lcd2004>`
      : html`<wokwi-lcd1602 aria-hidden="true" pins="i2c" .characters=${codes} .backlight=${isLit}></wokwi-lcd1602>`;
  },
};
