// What joins one of rp2040js's devices to the pins.
//
// Each step on the pins is a generator, which yields the cycles to wait.

'use strict';

const RESETS = 0x4000c;

class Controller {
  // `levels` has what it drives on each of its signals: true, false or nothing.
  constructor(chip, unit, levels) {
    Object.assign(this, { chip, unit, levels });
    this.alarm = chip.clock.createAlarm(() => this.advance());
  }

  // The pins that have been given a signal of this controller.
  pinsOf(signal) {
    return this.chip.gpio.filter((pin) => this.signalOn(pin) === signal);
  }

  drive(signal, level) {
    this.levels[signal] = level;
    for (const pin of this.pinsOf(signal)) pin.checkForUpdates();
  }

  sense(signal) {
    return this.pinsOf(signal)[0]?.inputValue;
  }

  perform(steps, finish) {
    Object.assign(this, { steps, finish });
    this.advance();
  }

  advance() {
    const { done, value } = this.steps.next();
    if (done) this.finish(value);
    else this.alarm.schedule((value * 1e9) / this.chip.clkSys);
  }

  // rp2040js cannot reset a device, so a new one takes its place.
  replace(devices, key) {
    const old = devices[this.unit];
    this.alarm.cancel();
    this.device = new old.constructor(this.chip, old.name, old.irq, old.dreq);
    devices[this.unit] = this.chip.peripherals[key + 4 * this.unit] = this.device;
    return this.device;
  }
}

// `byResetBit` has the controllers, each of which says by `signalOn` which pins it has.
function connectControllers(chip, byResetBit) {
  const controllers = [...byResetBit.values()];
  for (const pin of chip.gpio) {
    const override = (name, ofLevel) => {
      const { get } =
        Object.getOwnPropertyDescriptor(pin, name) ?? Object.getOwnPropertyDescriptor(Object.getPrototypeOf(pin), name);
      const ofOwner = () => {
        const owner = controllers.find((each) => each.signalOn(pin));
        return owner ? ofLevel(owner.levels[owner.signalOn(pin)]) : get.call(pin);
      };
      Object.defineProperty(pin, name, { get: ofOwner, configurable: true });
    };
    override('rawOutputEnable', (level) => level !== undefined);
    override('rawOutputValue', Boolean);
  }
  for (const controller of controllers) controller.reset();
  const resets = chip.peripherals[RESETS];
  const write = resets.writeUint32.bind(resets);
  resets.writeUint32 = (offset, value) => {
    write(offset, value);
    for (const [bit, controller] of byResetBit) if (offset === 0 && value & bit) controller.reset();
  };
}

module.exports = { Controller, connectControllers };
