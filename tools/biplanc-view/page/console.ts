// The console: what the program has printed, and a line to type in.

import { html } from 'lit';
import { ref } from 'lit/directives/ref.js';
import { quote, send } from './link';
import type { Bench } from './state';

const ESCAPE_SEQUENCE = new RegExp(`${String.fromCharCode(27)}\\[[0-9;?]*[A-Za-z]`, 'g');

/** Colours and moves of the cursor are left out. */
export const plain = (output: string) => output.replace(ESCAPE_SEQUENCE, '').replaceAll('\r', '');

function type(event: SubmitEvent) {
  event.preventDefault();
  const field = (event.target as HTMLFormElement).elements.namedItem('line') as HTMLInputElement;
  send(`type ${quote(`${field.value}\n`)}`);
  field.value = '';
}

let followsEnd = true;

function noteScroll({ target }: Event) {
  const { scrollHeight, scrollTop, clientHeight } = target as Element;
  followsEnd = scrollHeight - scrollTop - clientHeight < 20;
}

export function terminal({ output }: Bench) {
  const showEnd = (log?: Element) => queueMicrotask(() => followsEnd && log?.scrollTo(0, log.scrollHeight));
  return html`<section class="card" aria-label="console">
    <h2>Console</h2>
    <pre class="log" role="log" aria-live="off" tabindex="0" @scroll=${noteScroll} ${ref(showEnd)}>${plain(output)}</pre>
    <form @submit=${type}>
      <input name="line" aria-label="A line for the program" placeholder="A line for the program" maxlength="500" autocomplete="off" />
      <button>Send</button>
    </form>
  </section>`;
}
