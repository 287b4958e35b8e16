// The page of `biplanc run --view`.

import { html, nothing, render } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import { board } from './board';
import { card } from './card';
import { terminal } from './console';
import { follow, send } from './link';
import { pins } from './pins';
import type { State } from './state';
import { steps } from './steps';

const PHASES: Record<State['phase'], string> = {
  building: 'Building',
  refused: 'Cannot be built',
  running: 'Running',
  ended: 'Ended',
  gone: 'biplanc has ended',
};

function header({ phase, bench }: State) {
  const isPaused = phase === 'running' && bench?.isPaused;
  return html`<header>
    <h1>${bench?.program.split('/').at(-1) ?? 'biplanc'}</h1>
    <span class="phase ${isPaused ? 'paused' : phase}" role="status">${isPaused ? 'Paused' : PHASES[phase]}</span>
    <span class="time" role="timer">${((bench?.ms ?? 0) / 1000).toFixed(1)} s</span>
    <button type="button" ?disabled=${phase !== 'running'} @click=${() => send(isPaused ? 'resume' : 'pause')}>
      ${isPaused ? 'Resume' : 'Pause'}
    </button>
    <button type="button" ?disabled=${phase === 'gone'} @click=${() => send('reset')}>Reset</button>
  </header>`;
}

function page(state: State) {
  const { bench, messages, phase, run } = state;
  return html`${header(state)}
    <div role="alert">${messages && html`<pre class="messages">${messages}</pre>`}</div>
    ${
      bench
        ? html`<main class=${phase}>
            <div class="parts">${keyed(run, [board(bench), bench.parts.map((part) => keyed(part.kind, card(part, bench.board)))])}</div>
            <div class="instruments">${terminal(bench)} ${keyed(run, pins(bench))} ${steps(bench)}</div>
          </main>`
        : nothing
    }`;
}

let last: State = { run: 0, phase: 'building', messages: '', bench: null };
follow((state) => {
  last = state ?? { ...last, phase: 'gone' };
  document.title = `${last.bench?.program.split('/').at(-1) ?? 'bench'} · biplanc`;
  render(page(last), document.body);
});
