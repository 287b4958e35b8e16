// Plain buttons for what a drawing shows only to the eye. They appear when Tab reaches them.

import { html } from 'lit';

export const keys = (names: string[], label: (name: string) => string, tap: (name: string) => void) =>
  html`<div class="keys">
    ${names.map((name) => html`<button type="button" aria-label=${label(name)} @click=${() => tap(name)}>${name}</button>`)}
  </div>`;
