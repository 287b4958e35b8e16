// What has been done in this run, as a bench file that does it again.

import { html, nothing } from 'lit';
import { quote } from './link';
import type { Bench, Part } from './state';

/** A reading that is a mean over time need not come out the same to the last digit. */
const MARGINS: Record<string, string> = { level: ' +- 2', hz: ' +- 2' };

function expectations({ name, quantities }: Part) {
  const readings = quantities.filter(
    (each) => !each.control && !each.isMinor && each.spelt && each.spelt !== 'unknown',
  );
  return readings.map((each) => `expect ${name} ${each.name} ${each.spelt}${MARGINS[each.name] ?? ''}`);
}

function benchFile({ heading, done, ms, parts, output }: Bench): string {
  const lastLine = output.trimEnd().split('\n').at(-1)?.split('\uFFFD').at(-1)?.slice(-80);
  const checks = [...parts.flatMap(expectations), ...(lastLine ? [`expect console ${quote(lastLine)}`] : [])];
  return `${heading}\n${done.steps}wait ${ms - done.ms} ms\n${checks.map((line) => `${line}\n`).join('')}`;
}

function copy(bench: Bench, { target }: Event) {
  const field = (target as Element).closest('section')?.querySelector('textarea');
  if (!field) return;
  field.value = benchFile(bench);
  field.select();
  navigator.clipboard?.writeText(field.value).catch(() => null);
}

export function steps(bench: Bench) {
  return html`<section class="card" aria-label="steps">
    <h2>Make it a test</h2>
    <p class="hint">A bench file that does again what has been done in this run, and expects what the parts show now.</p>
    ${
      bench.done.isWhole
        ? nothing
        : html`<p class="hint">Too much has been done to keep it all. Reset to start afresh.</p>`
    }
    <button type="button" ?disabled=${!bench.done.isWhole} @click=${(event: Event) => copy(bench, event)}>Copy steps</button>
    <textarea aria-label="Bench file" rows="5" readonly wrap="off"></textarea>
  </section>`;
}
