// The conversation with the server.

import type { Part, State } from './state';

const BETWEEN_LOOKS_MS = 30;
const BETWEEN_TRIES_MS = 1000;

const pause = (ms: number) => new Promise((done) => setTimeout(done, ms));

/** Calls `show` with each new state, or with null while the server is gone. */
export async function follow(show: (state: State | null) => void): Promise<never> {
  for (let serial = ''; ; await pause(BETWEEN_LOOKS_MS)) {
    const answer = await fetch(`state?after=${serial}`).catch(() => null);
    const state: State | null = answer?.status === 200 ? await answer.json().catch(() => null) : null;
    serial = answer?.headers.get('Serial') ?? '';
    if (state || !answer?.ok) show(state);
    if (!answer?.ok) await pause(BETWEEN_TRIES_MS);
  }
}

const unsent: { lines: string; topic?: string }[] = [];
let isSending = false;

/** Lines go in order. Those on the `topic` of the last ones take their place, as when a slider is dragged. */
export async function send(lines: string, topic?: string): Promise<void> {
  if (topic && unsent.at(-1)?.topic === topic) unsent.pop();
  unsent.push({ lines, topic });
  if (isSending) return;
  isSending = true;
  for (let next = unsent.shift(); next; next = unsent.shift()) {
    await fetch('steps', { method: 'POST', body: next.lines }).catch(() => null);
    if (next.topic) await pause(BETWEEN_LOOKS_MS);
  }
  isSending = false;
}

export function set(part: Part, control: string, value: number | string): void {
  send(`set ${part.name} ${control} ${value}`, `${part.name} ${control}`);
}

/** A click is over at once, but a finger takes its time, and programs rely on that. */
export function press(part: Part, control: string, value: number | string): void {
  send(`set ${part.name} ${control} ${value}\nwait 80ms`);
}

/** As a bench file has a text. */
export function quote(text: string): string {
  const names: Record<string, string> = { '\n': 'n', '\r': 'r', '\t': 't', '"': '"', '\\': '\\' };
  const spell = (mark: string) => {
    const code = mark.charCodeAt(0);
    if (names[mark]) return `\\${names[mark]}`;
    return code < 32 ? `\\x${code.toString(16).padStart(2, '0')}` : mark;
  };
  return `"${[...text].map(spell).join('')}"`;
}
