// The sensors, which look the same whatever they measure.

import '@wokwi/elements/dist/esm/dht22-element.js';
import '@wokwi/elements/dist/esm/hc-sr04-element.js';
import '@wokwi/elements/dist/esm/mpu6050-element.js';
import { html } from 'lit';
import type { View } from './view';

export const dht: View = { draw: () => html`<wokwi-dht22></wokwi-dht22>` };

export const sonar: View = { draw: () => html`<wokwi-hc-sr04></wokwi-hc-sr04>` };

export const mpu6050: View = { draw: () => html`<wokwi-mpu6050></wokwi-mpu6050>` };

/** For those that have no drawing. */
export const module: View = { draw: ({ kind }) => html`<div class="module"><span class="chip">${kind}</span></div>` };
