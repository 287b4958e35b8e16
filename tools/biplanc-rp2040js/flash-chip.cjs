// The Pico's flash chip, which rp2040js can only read.
//
// It takes the commands that write, through the SSI. As on a board, nothing can
// be fetched from it until it has finished and the SSI is set for reading again.

'use strict';

const fs = require('fs');

const Ssi = { CTRLR0: 0, SSIENR: 8, SR: 0x28, DR0: 0x60 };
const SR_CAN_SEND = 6;
const SR_RFNE = 8;
const BYTE_FRAMES = 7 << 16;
const QSPI_SS_CTRL = 0x0c;
const Select = { NORMAL: 0, LOW: 2 };
const Command = { PAGE_PROGRAM: 2, READ_STATUS: 5, WRITE_ENABLE: 6, SECTOR_ERASE: 0x20 };
const PAGE_BYTES = 256;
const SECTOR_BYTES = 4096;
// The W25Q16JV's usual times.
const PROGRAM_NS = 0.4e6;
const ERASE_NS = 45e6;
// A status that says "busy" lets up to this much pass, so that waiting is quick.
const LONGEST_POLL_NS = 0.1e6;

class FlashChip {
  // `pages` names a file, in hexadecimal, that holds the flash from an offset on, and is kept up to date.
  constructor(pages, crash) {
    this.pages = pages;
    this.crash = crash;
    this.sectors = new Map();
    if (!pages) return;
    this.descriptor = fs.openSync(Buffer.from(pages.file, 'hex'), 'r+');
    this.sectors.set(pages.offset, fs.readFileSync(this.descriptor));
  }

  // At the start, and after each reset.
  attach(chip) {
    this.chip = chip;
    for (const [offset, bytes] of this.sectors) chip.flash.set(bytes, offset);
    this.isReadable = true;
    this.select = Select.NORMAL;
    this.sent = [];
    this.received = [];
    this.mayWrite = false;
    this.busyUntil = 0;
    this.connectInterface(chip.peripherals[0x18000]);
    this.connectSelect(chip.peripherals[0x40018]);
  }

  get isBusy() {
    return this.chip.clock.nanos < this.busyUntil;
  }

  connectInterface(ssi) {
    const [read, write] = [ssi.readUint32.bind(ssi), ssi.writeUint32.bind(ssi)];
    ssi.readUint32 = (offset) => {
      if (offset === Ssi.SR) return SR_CAN_SEND | (this.received.length ? SR_RFNE : 0);
      return offset === Ssi.DR0 ? this.received.shift() ?? 0 : read(offset);
    };
    ssi.writeUint32 = (offset, value) => {
      if (offset === Ssi.CTRLR0 && read(Ssi.SSIENR)) return;
      write(offset, value);
      const hasBytes = read(Ssi.CTRLR0) === BYTE_FRAMES;
      if (offset === Ssi.DR0 && hasBytes && read(Ssi.SSIENR)) this.received.push(this.exchange(value & 0xff));
      if (offset === Ssi.SSIENR) this.setReadable(value && !hasBytes && this.select === Select.NORMAL && !this.isBusy);
    };
  }

  connectSelect(pins) {
    const [read, write] = [pins.readUint32.bind(pins), pins.writeUint32.bind(pins)];
    pins.readUint32 = (offset) => (offset === QSPI_SS_CTRL ? this.select << 8 : read(offset));
    pins.writeUint32 = (offset, value) => {
      if (offset !== QSPI_SS_CTRL) return write(offset, value);
      this.select = (value >> 8) & 3;
      if (this.select !== Select.LOW) this.obey(this.sent.splice(0));
    };
  }

  // The checks stand in front of the chip's own methods only while they are needed.
  setReadable(isReadable) {
    const { chip } = this;
    if (Boolean(isReadable) === this.isReadable) return;
    this.isReadable = Boolean(isReadable);
    for (const name of ['readUint8', 'readUint16', 'readUint32']) {
      const read = Object.getPrototypeOf(chip)[name];
      const checked = (address) => {
        if (address >>> 26 === 4) this.crash('a read of the flash while it was being written');
        return read.call(chip, address);
      };
      chip[name] = isReadable ? read : checked;
    }
  }

  exchange(byte) {
    if (this.select !== Select.LOW) return 0xff;
    if (this.sent[0] !== Command.READ_STATUS) {
      this.sent.push(byte);
      return 0xff;
    }
    if (!this.isBusy) return this.mayWrite ? 2 : 0;
    const { clock } = this.chip;
    clock.tick(Math.min(this.busyUntil - clock.nanos, LONGEST_POLL_NS));
    return 3;
  }

  obey([command, high, middle, low, ...data]) {
    if (this.isBusy) return;
    if (command === Command.WRITE_ENABLE) this.mayWrite = true;
    if (!this.mayWrite || low === undefined) return;
    const { flash } = this.chip;
    const address = (high << 16) | (middle << 8) | low;
    const sector = address & -SECTOR_BYTES;
    if (command === Command.PAGE_PROGRAM && data.length) {
      data.forEach((byte, index) => (flash[(address & -PAGE_BYTES) + ((address + index) % PAGE_BYTES)] &= byte));
      this.finish(sector, PROGRAM_NS);
    } else if (command === Command.SECTOR_ERASE && !data.length) {
      flash.fill(0xff, sector, sector + SECTOR_BYTES);
      this.finish(sector, ERASE_NS);
    }
  }

  finish(sector, nanos) {
    const { chip, pages } = this;
    this.mayWrite = false;
    this.busyUntil = chip.clock.nanos + nanos;
    this.sectors.delete(sector);
    this.sectors.set(sector, chip.flash.slice(sector, sector + SECTOR_BYTES));
    if (!pages || sector < pages.offset || sector >= pages.offset + pages.bytes) return;
    fs.writeSync(this.descriptor, chip.flash, sector, SECTOR_BYTES, sector - pages.offset);
  }
}

module.exports = { FlashChip };
