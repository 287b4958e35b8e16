// The last five seconds of each pin, and a hand on the inputs that have no part.

import { html, nothing, svg } from 'lit';
import { send } from './link';
import type { Bench, Pin } from './state';

const SLICES = 500;
const [TOP, BOTTOM] = [2, 18];

/** A steady level is a line. Where the pin has changed, a band is as high as its duty. */
function trace(past: string) {
  let [line, band, bright] = ['', '', ''];
  for (const run of past.matchAll(/(.)\1*/g)) {
    const [x, length, mark] = [SLICES - past.length + run.index, run[0].length, run[0].charAt(0)];
    if (mark === '^' || mark === '_') {
      line += `M${x} ${mark === '^' ? TOP : BOTTOM}h${length}`;
    } else if (mark !== ' ') {
      band += `M${x} ${BOTTOM}V${TOP}h${length}V${BOTTOM}z`;
      bright += `M${x} ${BOTTOM}v${-2 * Number(mark)}h${length}V${BOTTOM}z`;
    }
  }
  return svg`<path class="band" d=${band} /><path class="duty" d=${bright} /><path class="level" d=${line} />`;
}

function row(pin: Pin, isInput: boolean) {
  const toggle = () => send(`set pin ${pin.number} ${Number(!pin.isHigh)}\nwait 80ms`);
  const level = pin.past.endsWith(' ') ? '–' : Number(pin.isHigh);
  return html`<div class="pin" role="group" aria-label="pin ${pin.label}">
    <span>${pin.label}</span>
    <svg viewBox="0 0 ${SLICES} 20" preserveAspectRatio="none" aria-hidden="true">${trace(pin.past)}</svg>
    ${
      isInput && !pin.isWired
        ? html`<button type="button" aria-label="Drive pin ${pin.label}" aria-pressed=${pin.isHigh} @click=${toggle}>${level}</button>`
        : html`<span class="value">${level}</span>`
    }
  </div>`;
}

function analog({ number, label }: Bench['analogInputs'][number]) {
  const slide = ({ target }: Event) => send(`set pin ${number} ${(target as HTMLInputElement).value}`, label);
  return html`<label class="row"><span>${label}</span><input type="range" max="1023" value="0" @input=${slide} /></label>`;
}

export function pins({ pins, inputs, analogInputs }: Bench) {
  return html`<section class="card" aria-label="pins">
    <h2>Pins <span class="kind">the last 5 s</span></h2>
    ${pins.map((pin) => row(pin, inputs.includes(pin.number)))} ${analogInputs.map(analog)}
    ${pins.length ? nothing : html`<p class="hint">The program has used none.</p>`}
  </section>`;
}
