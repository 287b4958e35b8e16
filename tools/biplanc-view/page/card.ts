// A part's card: its drawing, a field for each control, and its readings as text.

import { html, nothing } from 'lit';
import { set } from './link';
import { views } from './parts/index';
import { type Bench, numberOf, type Part, type Quantity } from './state';

const UNITS: Record<string, string> = {
  temperature: '°C',
  humidity: '%',
  pressure: 'Pa',
  distance: 'mm',
  altitude: 'm',
  latitude: '°',
  longitude: '°',
  angle: '°',
  x: 'g',
  y: 'g',
  z: 'g',
  spin_x: '°/s',
  spin_y: '°/s',
  spin_z: '°/s',
};

/** What is worth sliding over, where a control takes far more. */
const RANGES: Record<string, [number, number]> = { distance: [20, 4500], x: [-2, 2], y: [-2, 2], z: [-2, 2] };

const withUnit = (name: string, spelt = '') =>
  `${spelt} ${UNITS[name] ?? ''}`.replace(/^unknown .*/, 'unknown').replace(/ °$/, '°');

const fieldOf = (event: Event) => event.target as HTMLInputElement;

function tick(part: Part, { name, number }: Quantity) {
  return html`<label class="tick">
    <input type="checkbox" .checked=${number === 1} @change=${(event: Event) => set(part, name, Number(fieldOf(event).checked))} />
    ${name}
  </label>`;
}

function slider(part: Part, { name, number, spelt, control }: Quantity) {
  const [lowest, highest] = RANGES[name] ?? [control?.lowest ?? 0, control?.highest ?? 0];
  const span = highest - lowest;
  const step = control?.isWhole || span > 1000 ? 1 : span > 10 ? 0.1 : 0.01;
  return html`<label class="row">
    <span>${name}</span>
    <input type="range" aria-label="${part.name} ${name}" min=${lowest} max=${highest} step=${step} .value=${String(number)}
      @input=${(event: Event) => set(part, name, fieldOf(event).value)} />
    <span class="value">${withUnit(name, spelt)}</span>
  </label>`;
}

function reading({ name, spelt, text }: Quantity) {
  if (text !== undefined) return html`<pre class="text" aria-label=${name}>${text}</pre>`;
  return html`<p class="row"><span>${name}</span><span class="value">${withUnit(name, spelt)}</span></p>`;
}

const isTick = ({ control, text }: Quantity) => control?.isWhole && control.highest === 1 && text === undefined;

export function card(part: Part, { i2c }: Bench['board']) {
  const view = views[part.kind];
  const listed = part.quantities.filter(({ name, spelt }) => spelt && !view?.covers?.test(name));
  const major = listed.filter((each) => !isTick(each) && !each.isMinor);
  const wiring = part.wiring
    .concat(part.wiring[0]?.[0] === 'ADDRESS' ? i2c : [])
    .map(([terminal, word]) => `${terminal.toLowerCase()} ${word}`);
  return html`<section class="card ${part.kind} ${numberOf(part, 'connected') ? '' : 'unplugged'}" aria-label=${part.name}>
    <h2>${part.name} <span class="kind">${part.kind}</span></h2>
    <p class="wiring">${wiring.map((each) => html`<span>${each}</span> `)}</p>
    <div class="drawing">${view?.draw(part) ?? nothing}</div>
    ${major.map((each) => (each.control ? slider(part, each) : reading(each)))}
    <p class="ticks">${listed.filter(isTick).map((each) => tick(part, each))}</p>
  </section>`;
}
