// Joins the chip's pins to biplanc's bench. lib/Emulate/BenchServer.h has the messages.

'use strict';

const PAD_INPUT_ENABLE = 0x40;
const [FUNCTION_I2C, FUNCTION_SIO] = [3, 5];

// As the enumerations in lib/Bench.
const Drive = { NONE: 0, PULL_DOWN: 1, PULL_UP: 2, LOW: 3, HIGH: 4 };
const Effect = { PIN: 0, ANALOG: 1, TYPED: 2, INTEREST_IN_PIN: 3, INTEREST_IN_CONSOLE: 4 };
const Interest = { NONE: 0, IN_ORDER: 1, AT_ONCE: 2 };
const Stage = { FREE: 0, STEPPING: 1, TYPING: 2, OVER: 3 };

function driveOf(pin) {
  if (pin.outputEnable) return pin.outputValue ? Drive.HIGH : Drive.LOW;
  if (pin.pullupEnabled) return Drive.PULL_UP;
  // Pads start with their pull-downs on, and count as floating until they are opened.
  return pin.pulldownEnabled && pin.functionSelect === FUNCTION_SIO ? Drive.PULL_DOWN : Drive.NONE;
}

class Bench {
  // `run` has the link and the time, and hears of typing and of the stage.
  constructor(run) {
    this.run = run;
    this.stage = Stage.FREE;
    this.inConsole = Interest.NONE;
    this.mayBeAnswered = false;
    [this.interests, this.outside, this.told, this.readings] = [[], [], [], []];
  }

  get isStepping() {
    return this.stage === Stage.STEPPING || this.stage === Stage.TYPING;
  }

  get isOver() {
    return this.stage === Stage.OVER;
  }

  // rp2040js does not join a pin's input to its output or its pull-up.
  connect(chip) {
    this.chip = chip;
    this.alarm = chip.clock.createAlarm(() => this.ask('T'));
    this.readings.forEach((reading, channel) => this.setReading(channel, reading));
    for (const pin of chip.gpio) {
      // The chip's pads start with their inputs on.
      pin.padValue |= PAD_INPUT_ENABLE;
      pin.addListener(() => this.noteChange(pin));
      this.noteChange(pin);
    }
  }

  settle(pin) {
    const own = driveOf(pin);
    const winner = own >= Drive.LOW ? own : this.outside[pin.index] || own;
    const high = winner === Drive.HIGH || winner === Drive.PULL_UP;
    if (high !== pin.rawInputValue) pin.setInputValue(high);
  }

  noteChange(pin) {
    this.settle(pin);
    const { index } = pin;
    const drive = driveOf(pin);
    if (!this.interests[index] || drive === (this.told[index] ?? Drive.NONE)) return;
    this.told[index] = drive;
    this.tell('p', `${index} ${drive}`);
    if (this.interests[index] !== Interest.AT_ONCE) return;
    if (pin.functionSelect === FUNCTION_I2C) this.mayBeAnswered = true;
    else this.ask('T');
  }

  // An I2C controller's changes are not answered one by one. It calls this where a part may have its say.
  awaitAnswers() {
    if (this.mayBeAnswered) this.ask('T');
  }

  hear(byte) {
    if (this.inConsole === Interest.AT_ONCE) this.ask('C', byte);
    else if (this.inConsole === Interest.IN_ORDER) this.tell('c', byte);
  }

  tell(letter, numbers = '') {
    this.run.link.tell(`>${letter}${Math.round(this.run.nanos)} ${numbers}`);
  }

  ask(letter, numbers) {
    this.mayBeAnswered = false;
    this.tell(letter, numbers);
    const [, wake, stage, ...effects] = this.run.link.exchange().split(' ').map(Number);
    // A wake of 2 ** 63 means never.
    if (wake < 2 ** 62) this.alarm.schedule(Math.max(wake - this.run.nanos, 0));
    else this.alarm.cancel();
    this.stage = stage;
    for (let at = 0; at < effects.length; at += 3) this.apply(effects[at], effects[at + 1], effects[at + 2]);
    this.run.checkBench();
  }

  setReading(channel, reading) {
    this.readings[channel] = reading;
    this.chip.adc.channelValues[channel] = reading * 4 + 2;
  }

  apply(effect, index, value) {
    if (effect === Effect.PIN) {
      this.outside[index] = value;
      this.settle(this.chip.gpio[index]);
    } else if (effect === Effect.ANALOG) {
      this.setReading(index, value);
    } else if (effect === Effect.TYPED) {
      this.run.noteTyping();
    } else if (effect === Effect.INTEREST_IN_PIN) {
      this.interests[index] = value;
    } else if (effect === Effect.INTEREST_IN_CONSOLE) {
      this.inConsole = value;
    }
  }
}

module.exports = { Bench };
