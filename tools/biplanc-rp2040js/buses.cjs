// Joins rp2040js's I2C and SPI controllers to the pins.
//
// rp2040js has their registers and queues, but hands over whole bytes in no time.

'use strict';

const { Controller, connectControllers } = require('./controller.cjs');

const [FUNCTION_SPI, FUNCTION_I2C] = [1, 3];
const [RESET_I2C0, RESET_SPI0] = [1 << 3, 1 << 16];

class I2C extends Controller {
  constructor(chip, unit, bench) {
    super(chip, unit, {});
    this.bench = bench;
  }

  signalOn({ functionSelect, index }) {
    return functionSelect === FUNCTION_I2C && (index >> 1) % 2 === this.unit ? ['sda', 'scl'][index % 2] : null;
  }

  reset() {
    const [DATA_CMD, TX_ABRT] = [0x10, 1 << 6];
    const device = this.replace(this.chip.i2c, 0x40044);
    this.release('scl');
    this.release('sda');
    device.onStart = () => this.perform(this.start(), () => device.completeStart());
    device.onStop = () => this.perform(this.stop(), () => device.completeStop());
    device.onConnect = (address, mode) =>
      this.perform(this.send(2 * address + mode), (isTaken) => device.completeConnect(isTaken));
    device.onWriteByte = (byte) => this.perform(this.send(byte), (isTaken) => device.completeWrite(isTaken));
    device.onReadByte = (wantsMore) => this.perform(this.receive(wantsMore), (byte) => device.completeRead(byte));
    // The chip's queue stays empty after an abort.
    const write = device.writeUint32.bind(device);
    device.writeUint32 = (offset, value) => (offset === DATA_CMD && device.intRaw & TX_ABRT) || write(offset, value);
  }

  get low() {
    return this.device.sclLowPeriod + 1;
  }

  get high() {
    return this.device.sclHighPeriod + this.device.spikelen + 7;
  }

  release(signal) {
    this.drive(signal, undefined);
  }

  // The high half starts when a part has let the clock go. One with no pin is taken to be high.
  *raiseClock(isDataHigh, listens) {
    yield this.low / 4;
    this.drive('sda', isDataHigh ? undefined : false);
    yield (this.low * 3) / 4;
    for (this.release('scl'); this.sense('scl') === false; ) yield this.high;
    if (listens) this.bench.awaitAnswers();
    const seen = this.sense('sda') ?? true;
    yield this.high;
    return seen;
  }

  // `heard` has the bits that are left to a part.
  *exchange(bits, heard) {
    let seen = 0;
    for (let bit = 8; bit >= 0; --bit) {
      seen = 2 * seen + (yield* this.raiseClock((bits >> bit) & 1, (heard >> bit) & 1));
      this.drive('scl', false);
    }
    return seen;
  }

  *start() {
    if (this.levels.scl === false) yield* this.raiseClock(true);
    this.drive('sda', false);
    yield this.high;
    this.drive('scl', false);
  }

  *stop() {
    yield* this.raiseClock(false);
    this.release('sda');
    this.bench.awaitAnswers();
  }

  *send(byte) {
    return (yield* this.exchange(2 * byte + 1, 1)) % 2 === 0;
  }

  *receive(wantsMore) {
    return (yield* this.exchange(wantsMore ? 0x1fe : 0x1ff, 0x1fe)) >> 1;
  }
}

class SPI extends Controller {
  signalOn({ functionSelect, index }) {
    const isOwn = functionSelect === FUNCTION_SPI && (index >> 3) % 2 === this.unit;
    return isOwn ? ['miso', 'select', 'sck', 'mosi'][index % 4] : null;
  }

  reset() {
    const CR0 = 0;
    const device = this.replace(this.chip.spi, 0x4003c);
    this.drive('sck', false);
    this.drive('mosi', false);
    device.onTransmit = (word) => this.perform(this.exchange(word), (seen) => device.completeTransmit(seen));
    const write = device.writeUint32.bind(device);
    device.writeUint32 = (offset, value) => {
      write(offset, value);
      if (offset === CR0) this.drive('sck', this.idlesHigh);
    };
  }

  get idlesHigh() {
    return Boolean(this.device.control0 & (1 << 6));
  }

  *exchange(word) {
    const { device, idlesHigh } = this;
    const beforeSample = idlesHigh !== Boolean(device.control0 & (1 << 7));
    const half = device.clockFrequency ? this.chip.clkSys / device.clockFrequency / 2 : 1;
    let seen = 0;
    while (!device.enabled) yield 1000;
    for (let bit = device.dataBits - 1; bit >= 0; --bit) {
      this.drive('sck', beforeSample);
      this.drive('mosi', Boolean((word >> bit) & 1));
      yield half;
      seen = 2 * seen + (this.sense('miso') ?? 0);
      this.drive('sck', !beforeSample);
      yield half;
    }
    this.drive('sck', idlesHigh);
    return seen;
  }
}

function connectBuses(chip, bench) {
  const byResetBit = new Map();
  for (const unit of [0, 1]) {
    byResetBit.set(RESET_I2C0 << unit, new I2C(chip, unit, bench));
    byResetBit.set(RESET_SPI0 << unit, new SPI(chip, unit, {}));
  }
  connectControllers(chip, byResetBit);
}

module.exports = { connectBuses };
