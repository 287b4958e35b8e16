// The board itself, with its LED and its memory.

import '@wokwi/elements/dist/esm/arduino-mega-element.js';
import '@wokwi/elements/dist/esm/arduino-nano-element.js';
import '@wokwi/elements/dist/esm/arduino-uno-element.js';
import { html, nothing } from 'lit';
import { send } from './link';
import type { Bench } from './state';

function drawing({ name }: Bench['board'], glow: number) {
  const isLit = glow > 0.1;
  const reset = () => send('reset');
  if (name === 'uno')
    return html`<wokwi-arduino-uno .ledPower=${true} .led13=${isLit} @button-press=${reset}></wokwi-arduino-uno>`;
  if (name === 'mega') return html`<wokwi-arduino-mega .ledPower=${true} .led13=${isLit}></wokwi-arduino-mega>`;
  if (name.startsWith('nano'))
    return html`<wokwi-arduino-nano .ledPower=${true} .led13=${isLit} @button-press=${reset}></wokwi-arduino-nano>`;
  return html`<div class="plain-board"><span class="lamp" style="--glow: ${glow}"></span><span class="chip">${name}</span></div>`;
}

function gauge(label: string, used: number, size: number, prefix = '') {
  return html`<label class="row">
    <span>${label}</span><meter max=${size} value=${used}></meter>
    <span class="value">${prefix}${used.toLocaleString('en')} of ${size.toLocaleString('en')} B</span>
  </label>`;
}

export function board({ board, memory, pins }: Bench) {
  const glow = pins.find((pin) => pin.number === board.led)?.duty ?? 0;
  return html`<section class="card board" aria-label="board">
    <h2>${board.name} <span class="kind">${board.description}</span></h2>
    <div class="drawing">${drawing(board, glow)}</div>
    <p class="row"><span>LED</span><span class="value">${glow > 0 ? 'high' : 'low'}</span></p>
    ${
      memory.flashSize
        ? [
            gauge('flash', memory.flash, memory.flashSize),
            gauge('RAM', memory.variables, memory.ramSize),
            gauge(
              'stack',
              memory.stack,
              memory.ramSize - memory.variables,
              memory.isStackSure ? 'at most ' : 'at least ',
            ),
          ]
        : nothing
    }
  </section>`;
}
