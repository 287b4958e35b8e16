// Joins rp2040js's UARTs to the pins, with frames of 8N1.
//
// rp2040js has their registers and the receiver's queue, but hands over whole bytes in no time.

'use strict';

const { Controller, connectControllers } = require('./controller.cjs');

const FUNCTION_UART = 2;
const RESET_UART0 = 1 << 22;
const [DR, FR] = [0, 0x18];
const [BUSY, TXFF, TXFE] = [1 << 3, 1 << 5, 1 << 7];
const FRAMING_ERROR = 1 << 8;
const [RX_INTERRUPT, TIMEOUT_INTERRUPT] = [1 << 4, 1 << 6];
const [FIFO_SIZE, TIMEOUT_BITS] = [32, 32];

class UART extends Controller {
  // `onByte` is told of each byte that the firmware gives it to send.
  constructor(chip, unit, onByte) {
    super(chip, unit, { tx: true });
    this.onByte = onByte;
    this.receiver = new Controller(chip, unit, {});
    this.timeout = chip.clock.createAlarm(() => this.raise(TIMEOUT_INTERRUPT));
    for (const pin of chip.gpio) {
      const set = pin.setInputValue.bind(pin);
      pin.setInputValue = (high) => {
        set(high);
        if (!high && this.signalOn(pin) === 'rx') this.seeFall();
      };
    }
  }

  signalOn({ functionSelect, index }) {
    const isOwn = functionSelect === FUNCTION_UART && ((index + 4) >> 3) % 2 === this.unit;
    return isOwn ? ['tx', 'rx', 'cts', 'rts'][index % 4] : null;
  }

  reset() {
    const device = this.replace(this.chip.uart, 0x40034);
    this.receiver.alarm.cancel();
    this.timeout.cancel();
    Object.assign(this, { unsent: [], isSending: false, isReceiving: false });
    this.drive('tx', true);
    device.checkInterrupts();
    device.onByte = (byte) => this.queue(byte);
    const read = device.readUint32.bind(device);
    device.readUint32 = (offset) => {
      if (offset === DR) return this.take();
      return offset === FR ? (read(FR) & ~TXFE) | this.sendersFlags : read(offset);
    };
  }

  get cyclesPerBit() {
    return this.chip.clkSys / this.device.baudRate;
  }

  get sendersFlags() {
    const { length } = this.unsent;
    return (this.isSending ? BUSY : 0) | (length === FIFO_SIZE ? TXFF : 0) | (length ? 0 : TXFE);
  }

  queue(byte) {
    if (!this.device.enabled || !this.device.txEnabled || this.unsent.length === FIFO_SIZE) return;
    this.onByte?.(byte);
    this.unsent.push(byte);
    if (this.isSending) return;
    this.isSending = true;
    this.perform(this.send(), () => (this.isSending = false));
  }

  *send() {
    while (this.unsent.length) {
      for (let levels = 0x200 | (this.unsent.shift() << 1); levels; levels >>= 1) {
        this.drive('tx', Boolean(levels & 1));
        yield this.cyclesPerBit;
      }
    }
  }

  seeFall() {
    if (this.isReceiving || !this.device.enabled || !this.device.rxEnabled) return;
    this.isReceiving = true;
    this.receiver.perform(this.receive(), () => (this.isReceiving = false));
  }

  // The interrupt waits for the queue to be half full, or for a pause.
  *receive() {
    yield this.cyclesPerBit / 2;
    if (this.sense('rx')) return;
    let levels = 0;
    for (let bit = 0; bit <= 8; ++bit) {
      yield this.cyclesPerBit;
      levels |= this.sense('rx') << bit;
    }
    // The stop bit lies where the error's flag does.
    this.device.rxFIFO.push(levels ^ FRAMING_ERROR);
    if (this.device.rxFIFO.itemCount >= FIFO_SIZE / 2) this.raise(RX_INTERRUPT);
    this.timeout.schedule((TIMEOUT_BITS * 1e9) / this.device.baudRate);
  }

  raise(interrupt) {
    if (!this.device.rxFIFO.empty) this.device.interruptStatus |= interrupt;
    this.device.checkInterrupts();
  }

  take() {
    const { device } = this;
    const received = device.rxFIFO.pull();
    if (device.rxFIFO.itemCount < FIFO_SIZE / 2) device.interruptStatus &= ~RX_INTERRUPT;
    if (device.rxFIFO.empty) device.interruptStatus &= ~TIMEOUT_INTERRUPT;
    device.checkInterrupts();
    return received;
  }
}

// UART0 is left to the console, unless there is a `tellConsole` to give its bytes to.
function connectUARTs(chip, tellConsole) {
  const byResetBit = new Map([[RESET_UART0 << 1, new UART(chip, 1)]]);
  if (tellConsole) byResetBit.set(RESET_UART0, new UART(chip, 0, tellConsole));
  connectControllers(chip, byResetBit);
}

module.exports = { connectUARTs };
