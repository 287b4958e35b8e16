// A USB host that throws at whatever a real one would not take.
//
// rp2040js's controller completes each packet as soon as it is offered, and knows no address, toggle or
// stall. So this keeps its registers and interrupt, and moves the packets itself.

'use strict';

const assert = require('assert');

const [SIE_CTRL, STALL_ARM, SOF_RD, MUXING] = [0x4c, 0x68, 0x48, 0x74];
const [AVAILABLE, STALL, DATA1, FULL] = [1 << 10, 1 << 11, 1 << 13, 1 << 15];
const START_OF_FRAME = 1 << 17;
const STEP_MS = 0.125;
// USB 2.0, 9.2.6.4 and 9.2.6.3.
const [MS_TO_ANSWER, MS_TO_TAKE_ADDRESS] = [50, 2];

class Stalled extends Error {}

class Host {
  constructor(pico) {
    this.pico = pico;
    const usb = (this.usb = pico.chip.usbCtrl);
    this.memory = pico.chip.usbDPRAMView;
    this.steps = this.address = 0;
    this.isPlugged = this.isReading = false;
    this.toggles = {};
    this.received = '';
    this.unsent = Buffer.alloc(0);

    const written = {};
    usb.DPRAMUpdated = (offset, value) => {
      if (offset < 0x80 || offset >= 0x100) return;
      if (value & AVAILABLE) assert.equal(written[offset], value & ~AVAILABLE, 'AVAILABLE has to be set last');
      written[offset] = value;
    };
    const [read, write] = [usb.readUint32.bind(usb), usb.writeUint32.bind(usb)];
    usb.readUint32 = (offset) => {
      if (offset === SOF_RD) this.signalFrame(false);
      return read(offset);
    };
    usb.writeUint32 = (offset, value) => {
      if (offset === MUXING) this.muxing = value;
      write(offset, value);
    };
  }

  signalFrame(isNew) {
    this.usb.intRaw = (this.usb.intRaw & ~START_OF_FRAME) | (isNew ? START_OF_FRAME : 0);
    this.usb.checkInterrupts();
  }

  wait(ms) {
    for (let left = ms; left > 0; left -= STEP_MS) {
      if (this.isPlugged && ++this.steps % (1 / STEP_MS) === 0) this.signalFrame(true);
      this.pico.run(STEP_MS);
      if (this.isReading) this.received += this.transact(this.dataIn)?.latin1Slice() ?? '';
      if (this.unsent.length && this.transact(this.dataOut, this.unsent.subarray(0, 64))) {
        this.unsent = this.unsent.subarray(64);
      }
    }
  }

  // Gives the packet, or null for a NAK.
  transact(endpoint, sent) {
    const { memory, usb } = this;
    const number = endpoint & 15;
    const pipe = 2 * number + (sent ? 1 : 0);
    assert.equal(usb.addrEndp, this.address, 'the address');
    const setting = number ? memory.getUint32(4 * pipe, true) : 0x100;
    if (number) assert.equal(setting >>> 29, 0b101, 'on, with one buffer and its interrupt');
    else assert(usb.readUint32(SIE_CTRL) & (1 << 29), "endpoint 0's interrupt");
    const control = memory.getUint32(0x80 + 4 * pipe, true);
    if (control & STALL && (number || usb.readUint32(STALL_ARM) & (1 << pipe))) throw new Stalled();
    if (!(control & AVAILABLE)) return null;

    assert.equal(Boolean(control & FULL), !sent, 'FULL');
    assert.equal(Boolean(control & DATA1), Boolean(this.toggles[endpoint]), `the toggle of ${endpoint}`);
    this.toggles[endpoint] = !this.toggles[endpoint];
    const [start, room] = [setting & 0xffc0, control & 0x3ff];
    assert(room <= 64 && room >= (sent?.length ?? 0), 'the length');
    const buffer = this.pico.chip.usbDPRAM.subarray(start, start + room);
    if (sent) buffer.set(sent);
    memory.setUint32(0x80 + 4 * pipe, (control & DATA1) | (sent ? FULL | sent.length : room), true);
    usb.indicateBufferReady(number, Boolean(sent));
    return sent ?? Buffer.from(buffer);
  }

  insist(endpoint, sent) {
    for (let ms = 0; ms < MS_TO_ANSWER; ms += STEP_MS) {
      this.wait(STEP_MS);
      const packet = this.transact(endpoint, sent);
      if (packet) return packet;
    }
    throw Error(`no answer on endpoint ${endpoint}`);
  }

  setUp(type, request, value, index, length) {
    this.usb.writeUint32(STALL_ARM, 0);
    this.usb.sendSetupPacket(new Uint8Array(new Uint16Array([type | (request << 8), value, index, length]).buffer));
    this.toggles[0] = this.toggles[0x80] = true;
  }

  read(type, request, value, index, length) {
    this.setUp(type, request, value, index, length);
    let reply = Buffer.alloc(0);
    for (let isOver = false; !isOver; ) {
      const packet = this.insist(0x80);
      reply = Buffer.concat([reply, packet]);
      isOver = packet.length < 64 || reply.length >= length;
    }
    assert(reply.length <= length, 'too long a reply');
    if (length) this.insist(0, Buffer.alloc(0));
    return reply;
  }

  write(type, request, value, index, data = []) {
    this.setUp(type, request, value, index, data.length);
    if (data.length) this.insist(0, Buffer.from(data));
    assert.equal(this.insist(0x80).length, 0);
  }

  descriptor(type, index = 0, length = 255) {
    return this.read(0x80, 6, (type << 8) | index, type === 3 && index ? 0x409 : 0, length);
  }

  checkAttached() {
    const { usb, pico: { chip: { pllUsb, clocks, peripherals } } } = this;
    const oscillator = pllUsb.frequency * pllUsb.postdiv1 * pllUsb.postdiv2;
    assert(pllUsb.frequency === 48e6 && oscillator >= 750e6 && oscillator <= 1600e6, "the PLL's rate");
    assert.equal(pllUsb.pwr & 0x29, 0, "the PLL's power");
    assert.deepEqual([clocks.usbCtrl, clocks.usbDiv], [1 << 11, 0x100], "USB's clock");
    assert.equal(peripherals[0x4000c].reset & ((1 << 24) | (1 << 13)), 0, 'still in reset');
    assert.deepEqual([usb.mainCtrl, this.muxing, usb.usbPwr], [1, 9, 12], 'a device on the pins, with a supply');
    assert(usb.readUint32(SIE_CTRL) & (1 << 16), 'the pull-up');
  }

  resetBus() {
    this.isReading = false;
    this.address = 0;
    this.usb.resetAlarm.schedule(0);
    this.wait(10);
  }

  configure() {
    this.write(0, 9, 1, 0);
    this.toggles = {};
  }

  // In Linux's order.
  plugIn() {
    this.wait(10);
    this.checkAttached();
    this.isPlugged = true;
    this.resetBus();
    this.descriptor(1, 0, 64);
    this.resetBus();
    this.write(0, 5, 23, 0);
    this.address = 23;
    this.wait(MS_TO_TAKE_ADDRESS);
    this.descriptor(1, 0, 18);
    let rest = this.descriptor(2, 0, this.descriptor(2, 0, 9).readUInt16LE(2));
    for (this.descriptors = []; rest.length; rest = rest.subarray(rest[0])) {
      this.descriptors.push(rest.subarray(0, rest[0]));
      if (rest[1] === 5 && rest[3] === 2) this[rest[2] & 0x80 ? 'dataIn' : 'dataOut'] = rest[2];
    }
    this.configure();
    this.setRate(9600);
  }

  setRate(baud) {
    this.write(0x21, 0x20, 0, 0, [...new Uint8Array(new Uint32Array([baud]).buffer), 0, 0, 8]);
  }

  open(baud = 115200) {
    this.write(0x21, 0x22, 3, 0);
    this.setRate(baud);
    this.isReading = true;
  }

  close() {
    this.isReading = false;
    this.write(0x21, 0x22, 0, 0);
  }

  send(text) {
    this.unsent = Buffer.concat([this.unsent, Buffer.from(text, 'latin1')]);
  }

  // Waits, and gives what has come since the last call.
  listen(ms = 150) {
    this.wait(ms);
    const { received } = this;
    this.received = '';
    return received;
  }
}

module.exports = { Host, Stalled };
