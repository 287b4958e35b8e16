// Runs a flash image on rp2040js's RP2040, whichever compiler made it.
//
//   node count_pico_cycles.cjs PACKAGE IMAGE.bin MOST_CYCLES < console input > console output
//
// PACKAGE is the folder of rp2040js. A byte of input comes only when the processor sleeps, so
// waiting costs no cycles, and a sleep after the last is the halt. The last line on standard error
// has the count, as JSON.

'use strict';

const fs = require('fs');

const [folder, image, mostCycles] = process.argv.slice(2);
const { RP2040 } = require(folder);

// Past the second stage of booting, which only sets up the flash chip.
const VECTORS = 0x10000100;

function crash(cause) {
  console.error(`hard fault: ${cause}`);
  process.exit(1);
}

function makeChip() {
  const chip = new RP2040();
  // rp2040js only logs what a chip would take a hard fault for.
  const look = (name, message) => {
    if (/(invalid memory|undefined) address|not 32 bit aligned|Instruction at/.test(message)) crash(message);
  };
  chip.logger = { debug() {}, info() {}, warn: look, error: look };
  chip.onBreak = () => crash('an undefined instruction');
  chip.flash.set(fs.readFileSync(image));
  chip.core.VTOR = VECTORS;
  chip.core.SP = chip.readUint32(VECTORS);
  chip.core.PC = chip.readUint32(VECTORS + 4);
  return chip;
}

function run(chip, input, limit) {
  const { core } = chip;
  let cycles = 0;
  while (cycles < limit) {
    if (core.interruptsUpdated) core.checkForInterrupts();
    // rp2040js keeps a vector's Thumb bit, which `add r0, pc` would then read.
    core.PC &= ~1;
    cycles += core.executeInstruction();
    if (!core.waiting) continue;
    // Or rp2040js would run the handler that ends a sleep, even with interrupts off.
    core.waiting = false;
    if (core.pendingInterrupts & core.enabledInterrupts) continue;
    if (!input.length) return { halted: true, cycles };
    chip.uart[0].feedByte(input.shift());
  }
  return { halted: false, cycles };
}

const chip = makeChip();
const output = [];
chip.uart[0].onByte = (byte) => output.push(byte);
const counts = run(chip, [...fs.readFileSync(0)], Number(mostCycles));
process.stdout.write(Buffer.from(output));
console.error(JSON.stringify(counts));
