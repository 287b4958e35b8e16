// What the server says. lib/View makes these shapes.

export interface Quantity {
  name: string;
  isMinor: boolean;
  number?: number;
  text?: string;
  /** As a bench file would have its value. */
  spelt?: string;
  control?: { lowest: number; highest: number; isWhole: boolean };
}

export interface Part {
  name: string;
  kind: string;
  wiring: [terminal: string, word: string][];
  quantities: Quantity[];
}

export interface Pin {
  number: number;
  label: string;
  /** A character for each 10 ms: see lib/View/PinHistory.h. */
  past: string;
  duty: number;
  isHigh: boolean;
  isWired: boolean;
}

export interface Bench {
  program: string;
  board: { name: string; description: string; led: number | null; i2c: [terminal: string, label: string][] };
  memory: { flash: number; flashSize: number; variables: number; stack: number; isStackSure: boolean; ramSize: number };
  inputs: number[];
  analogInputs: { number: number; label: string }[];
  heading: string;
  ms: number;
  isPaused: boolean;
  output: string;
  pins: Pin[];
  parts: Part[];
  done: { steps: string; ms: number; isWhole: boolean };
}

export interface State {
  run: number;
  phase: 'building' | 'refused' | 'running' | 'ended' | 'gone';
  messages: string;
  bench: Bench | null;
}

const find = (part: Part, name: string) => part.quantities.find((each) => each.name === name);

export const numberOf = (part: Part, name: string): number => find(part, name)?.number ?? 0;

export const textOf = (part: Part, name: string): string => find(part, name)?.text ?? '';
