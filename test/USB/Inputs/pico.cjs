// A Pico in rp2040js, for a test to run for a while and then look at.

'use strict';

const fs = require('fs');

const rp2040js = require(`${process.env.build}/libexec/biplanc/node_modules/rp2040js`);

const VECTORS = 0x10000100;
const ROM = { TABLE: 0x7a, SEARCH: 0x1c0, USB_BOOT: 0x2590 };
const [UART_DR, UART_FR, UART_TXFF, UART_FIFO] = [0, 0x18, 1 << 5, 32];

class Pico {
  constructor(image) {
    const chip = (this.chip = new rp2040js.RP2040());
    const look = (name, message) => {
      if (/(invalid memory|undefined) address|not 32 bit aligned|Instruction at/.test(message)) throw Error(message);
    };
    chip.logger = { debug() {}, info() {}, warn: look, error: look };
    chip.flash.set(fs.readFileSync(image));
    chip.sram.fill(0xa5);
    chip.usbDPRAM.fill(0xff);
    chip.bootrom.set([ROM.TABLE, ROM.SEARCH + 1], 0x14 / 4);
    chip.core.VTOR = VECTORS;
    chip.core.SP = this.stackTop = this.lowestStack = chip.readUint32(VECTORS);
    chip.core.PC = chip.readUint32(VECTORS + 4);
    this.isAsleep = false;
    // The arguments with which the ROM was asked for its drive.
    this.bootloader = null;
    this.paceUART();
    this.delayAlarms();
  }

  // rp2040js rings up to a microsecond before the count reaches an alarm.
  delayAlarms() {
    for (const { clockAlarm } of this.chip.peripherals[0x40054].alarms) {
      const schedule = clockAlarm.schedule.bind(clockAlarm);
      clockAlarm.schedule = (nanos) => schedule(nanos + 1000);
    }
  }

  // rp2040js sends in no time.
  paceUART() {
    const { clock, uart: [uart] } = this.chip;
    const [read, write] = [uart.readUint32.bind(uart), uart.writeUint32.bind(uart)];
    let emptyAt = 0;
    this.onPins = '';
    uart.writeUint32 = (offset, value) => {
      write(offset, value);
      if (offset !== UART_DR) return;
      this.onPins += String.fromCharCode(value & 0xff);
      emptyAt = Math.max(emptyAt, clock.nanos) + 10e9 / uart.baudRate;
    };
    uart.readUint32 = (offset) => {
      if (offset !== UART_FR) return read(offset);
      const isFull = emptyAt - clock.nanos > (UART_FIFO * 10e9) / uart.baudRate;
      // This spares the emulator some turns of the wait.
      if (isFull) clock.tick(5000);
      return read(offset) | (isFull ? UART_TXFF : 0);
    };
  }

  // rp2040js has no boot ROM, so this plays two of its functions.
  runROM() {
    const { core } = this.chip;
    const [r0, r1] = core.registers;
    if (core.PC === ROM.USB_BOOT) {
      this.bootloader = [r0, r1];
      return;
    }
    if (core.PC !== ROM.SEARCH || r0 !== ROM.TABLE || r1 !== Buffer.from('UB').readUInt16LE()) {
      throw Error('a wrong call of the ROM');
    }
    core.registers.set([ROM.USB_BOOT + 1, 0xbad, 0xbad, 0xbad]);
    core.PC = core.LR;
  }

  run(ms) {
    const { chip, chip: { core, clock } } = this;
    const end = clock.nanos + ms * 1e6;
    while (clock.nanos < end && !this.bootloader) {
      // Only an interrupt that could preempt ends a sleep, and all have one priority.
      this.isAsleep &&= Boolean(core.IPSR) || !(core.pendingInterrupts & core.enabledInterrupts);
      if (this.isAsleep) {
        clock.tick(Math.min(end - clock.nanos + 1, clock.nextAlarm ? clock.nanosToNextAlarm : Infinity));
        continue;
      }
      if (core.interruptsUpdated) core.checkForInterrupts();
      core.PC &= ~1;
      if (core.PC < VECTORS) {
        this.runROM();
        continue;
      }
      const cycles = core.executeInstruction();
      this.isAsleep = core.waiting;
      core.waiting = false;
      this.lowestStack = Math.min(this.lowestStack, core.SP);
      clock.tick((cycles * 1e9) / chip.clkSys);
    }
  }
}

module.exports = { Pico, rp2040js };
