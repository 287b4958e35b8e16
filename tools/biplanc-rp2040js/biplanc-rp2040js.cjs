// Runs an RP2040's image in rp2040js, for lib/Emulate/Rp2040js.cpp.
//
// The argument is a socket's descriptor. The first line that arrives describes
// the run in JSON. The rest answer those of these messages that are in capitals:
//
//   o:HEX                 console output
//   f                     the output that follows is a run-time error
//   e HOW CYCLES PC SP WATCHDOG:CAUSE      the end of the run
//   R                     the next byte of input, if there is one
//   W                     the program waits for input
//   B TIME                a heartbeat
//   >MESSAGE              one for the bench

'use strict';

const fs = require('fs');
const { RP2040 } = require('rp2040js');
const { Bench } = require('./bench.cjs');
const { connectBuses } = require('./buses.cjs');
const { FlashChip } = require('./flash-chip.cjs');
const { connectUARTs } = require('./uarts.cjs');

const FLASH_START = 0x10000000;
const RAM_START = 0x20000000;
const NS_PER_MS = 1e6;
const HEARTBEAT_MS = 5;

// As the enumerations in lib/Emulate.
const Mark = { HALT: 0, FAULT: 1, CRASH: 2, POLL: 3, WAIT: 4, LEND: 7 };
const Ending = { HALTED: 0, CRASHED: 1, OUT_OF_TIME: 2, OUT_OF_INPUT: 3, ABANDONED: 4, DISMISSED: 5 };

class Link {
  constructor(descriptor) {
    this.descriptor = descriptor;
    this.unsent = '';
    this.buffer = Buffer.alloc(1 << 16);
  }

  tell(message) {
    this.unsent += `${message}\n`;
    if (this.unsent.length > this.buffer.length) this.flush();
  }

  flush() {
    while (this.unsent) {
      this.unsent = this.unsent.slice(fs.writeSync(this.descriptor, this.unsent));
    }
  }

  exchange() {
    this.flush();
    let line = '';
    while (!line.endsWith('\n')) {
      const count = fs.readSync(this.descriptor, this.buffer);
      if (!count) process.exit(1);
      line += this.buffer.latin1Slice(0, count);
    }
    return line.trim();
  }

  ask(message) {
    this.tell(message);
    return this.exchange();
  }
}

// The boot ROM starts no image whose first 252 bytes fail this check.
function hasBootChecksum(flash) {
  let crc = ~0;
  for (const byte of flash.subarray(0, 252)) {
    crc ^= byte << 24;
    for (let bit = 0; bit < 8; ++bit) crc = (crc << 1) ^ (crc < 0 ? 0x04c11db7 : 0);
  }
  return flash.length >= 256 && crc === flash.readInt32LE(252);
}

class Run {
  constructor(link) {
    this.link = link;
    this.request = JSON.parse(link.exchange());
    this.ending = null;
    this.isReportingFault = false;
    this.lowestStack = Infinity;
    // When the chip was last reset, since its own clock starts again then.
    this.resetNanos = 0;
    this.bench = new Bench(this);
    this.flashChip = new FlashChip(this.request.pages, (cause) => this.end(Ending.CRASHED, cause));

    this.makeChip();
    this.chip.sram.fill(0xa5);
    this.boot();
  }

  get nanos() {
    return this.resetNanos + this.clock.nanos;
  }

  makeChip() {
    this.chip = new RP2040();
    this.core = this.chip.core;
    this.clock = this.chip.clock;
    this.isStarved = this.hasHalted = false;
    this.watchMarks();
    this.watchForCrashes();
    this.connectTimerReset();
    this.correctAlarms();
    this.connectConsole();
    connectBuses(this.chip, this.bench);
    this.bench.connect(this.chip);
    this.connectWatchdog();
    this.scheduleEvents();
    this.bench.ask('T');
  }

  // A run-time error is left to finish its report.
  connectWatchdog() {
    this.watchdog = this.chip.peripherals[0x40058];
    this.watchdogHasFired = false;
    this.watchdog.onWatchdogTrigger = () => {
      // It would ring again at once, for ever.
      this.watchdog.alarm.enable = false;
      this.watchdogHasFired = !this.isReportingFault;
    };
  }

  // rp2040js cannot reset its devices, so a new chip takes over what outlasts a reset.
  reset() {
    const { chip, watchdog } = this;
    this.resetNanos = this.nanos;
    this.makeChip();
    this.chip.sram.set(chip.sram);
    this.watchdog.scratchData = watchdog.scratchData;
    this.watchdog.reason = watchdog.reason;
    this.boot();
  }

  end(how, cause = '') {
    this.ending ??= { how, cause, address: this.address };
  }

  ask(message) {
    const answer = this.link.ask(message);
    if (answer === 'abandoned') this.end(Ending.ABANDONED);
    return answer;
  }

  at(ms, action) {
    this.clock.createAlarm(action).schedule(Math.max(ms * NS_PER_MS - this.nanos, 0));
  }

  // rp2040js has no boot ROM, so this does its part.
  boot() {
    const flash = Buffer.from(this.request.flash, 'hex');
    const copy = RAM_START + this.chip.sram.length - 256;
    this.chip.flash.set(flash);
    this.flashChip.attach(this.chip);
    this.chip.sram.set(flash.subarray(0, 256), copy - RAM_START);
    this.core.PC = this.address = copy;
    this.core.SP = 0xfffffffc;
    if (!hasBootChecksum(flash)) this.end(Ending.CRASHED, 'a wrong boot checksum');
  }

  // Each mark is on a read of a system register: see runtime/cortex-m/cortex-m.h.
  watchMarks() {
    const { ppb } = this.chip;
    const read = ppb.readUint32.bind(ppb);
    ppb.readUint32 = (offset) => {
      const mark = this.request.marks[this.address];
      if (mark === undefined) return read(offset);
      this.passMark(mark);
      return 0;
    };
  }

  // A run-time error is left to finish its report.
  checkBench() {
    if (this.isReportingFault || this.bench.isStepping) return;
    if (this.bench.isOver) this.end(Ending.DISMISSED);
    else if (this.hasHalted) this.end(Ending.HALTED);
  }

  passMark(mark) {
    if (mark === Mark.HALT) {
      this.hasHalted = true;
      if (this.isReportingFault) this.end(Ending.HALTED);
      this.checkBench();
    } else if (mark === Mark.CRASH) {
      this.end(Ending.CRASHED, 'an interrupt with no handler came');
    } else if (mark === Mark.FAULT) {
      this.isReportingFault = true;
      this.link.tell('f');
    } else if (mark === Mark.WAIT && this.uart.rxFIFO.empty) {
      this.isStarved = true;
      if (this.ask('W') === 'ended') this.end(Ending.OUT_OF_INPUT);
    }
  }

  // rp2040js only logs what a chip would take a hard fault for.
  watchForCrashes() {
    const fault = () => this.end(Ending.CRASHED, 'hard fault');
    const look = (name, message) => {
      if (/(invalid memory|undefined) address|not 32 bit aligned|Instruction at/.test(message)) fault();
    };
    this.chip.logger = { debug() {}, info() {}, warn: look, error: look };
    this.chip.onBreak = fault;
  }

  // rp2040js counts from power-on, where the chip starts again when the timer is reset.
  connectTimerReset() {
    const RESET_TIMER = 1 << 21;
    const { clock } = this;
    let start = 0;
    this.chip.peripherals[0x40054].clock = {
      get nanos() {
        return clock.nanos - start;
      },
    };
    const resets = this.chip.peripherals[0x4000c];
    const write = resets.writeUint32.bind(resets);
    resets.writeUint32 = (offset, value) => {
      write(offset, value);
      if (offset === 0 && value & RESET_TIMER) start = clock.nanos;
    };
  }

  // rp2040js rings up to a microsecond before the count reaches an alarm.
  correctAlarms() {
    const FIRST_ALARM = 0x10;
    const timer = this.chip.peripherals[0x40054];
    const write = timer.writeUint32.bind(timer);
    timer.writeUint32 = (offset, value) => {
      write(offset, value);
      const now = Math.floor(timer.clock.nanos / 1000);
      const due = (now + ((value - now) >>> 0)) * 1000;
      timer.alarms[(offset - FIRST_ALARM) / 4]?.clockAlarm.schedule(due - timer.clock.nanos + 1);
    };
  }

  // Input comes at the UART's rate, and waits while that has no room.
  connectConsole() {
    const uart = (this.uart = this.chip.uart[0]);
    uart.onByte = (byte) => {
      this.link.tell(`o:${byte.toString(16).padStart(2, '0')}`);
      if (!this.isReportingFault) this.bench.hear(byte);
    };
    // Where a further port can have UART0, only a run-time error is the console's.
    const isLent = Object.values(this.request.marks).includes(Mark.LEND);
    connectUARTs(this.chip, isLent && ((byte) => this.isReportingFault && uart.onByte(byte)));
    let isFeeding = false;
    this.noteTyping = () => isFeeding && feeder.schedule(10e9 / uart.baudRate);
    const feeder = this.clock.createAlarm(() => {
      isFeeding = !uart.rxFIFO.full;
      if (!isFeeding) return;
      const answer = this.ask('R');
      if (answer === 'ended') {
        if (this.isStarved) this.end(Ending.OUT_OF_INPUT);
      } else if (answer === '') {
        feeder.schedule(HEARTBEAT_MS * NS_PER_MS);
      } else {
        this.isStarved = false;
        uart.feedByte(Number(answer));
        feeder.schedule(10e9 / uart.baudRate);
      }
    });
    const check = uart.checkInterrupts.bind(uart);
    uart.checkInterrupts = () => {
      check();
      if (isFeeding || !uart.interruptMask) return;
      isFeeding = true;
      feeder.schedule(10e9 / uart.baudRate);
    };
  }

  scheduleEvents() {
    const { timeLimitMs, isTerminal } = this.request;
    // A run-time error that has come in time is left to finish its report.
    if (timeLimitMs) this.at(timeLimitMs, () => this.isReportingFault || this.end(Ending.OUT_OF_TIME));
    const beat = () => {
      this.beat();
      this.at(this.nanos / NS_PER_MS + HEARTBEAT_MS, beat);
    };
    if (isTerminal) beat();
  }

  beat() {
    this.ask(`B${Math.round(this.nanos)}`);
  }

  // Left to itself, rp2040js would run the handler that ends a sleep, even with
  // interrupts off.
  sleepUntilNextEvent() {
    const { core, clock } = this;
    if (!(core.pendingInterrupts & core.enabledInterrupts)) {
      if (!clock.nextAlarm) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, HEARTBEAT_MS);
      if (!clock.nextAlarm) this.beat();
      clock.tick(clock.nanosToNextAlarm);
    }
    return !(core.pendingInterrupts & core.enabledInterrupts);
  }

  runUntilReset() {
    const STEPS_PER_BEAT = 1 << 16;
    const { chip, core, clock } = this;
    let isAsleep = false;
    for (let steps = 1; !this.ending && !this.watchdogHasFired; ++steps) {
      if (steps % STEPS_PER_BEAT === 0) this.beat();
      if (isAsleep) {
        isAsleep = this.sleepUntilNextEvent();
        continue;
      }
      if (core.interruptsUpdated) core.checkForInterrupts();
      if (core.PC < FLASH_START) this.end(Ending.CRASHED, 'hard fault');
      // rp2040js keeps a vector's Thumb bit, which `add r0, pc` would then read.
      this.address = core.PC &= ~1;
      const cycles = core.executeInstruction();
      isAsleep = core.waiting;
      core.waiting = false;
      this.lowestStack = Math.min(this.lowestStack, core.SP);
      clock.tick((cycles * 1e9) / chip.clkSys);
    }
  }

  run() {
    for (this.runUntilReset(); !this.ending; this.runUntilReset()) this.reset();
    const { how, cause, address } = this.ending;
    const cycles = (this.nanos * this.request.clockHz) / 1e9;
    this.bench.tell('z');
    const numbers = [how, cycles, address, this.lowestStack, this.watchdog.enable].map(Math.round);
    this.link.tell(`e${numbers.join(' ')}:${cause}`);
    this.link.flush();
  }
}

new Run(new Link(Number(process.argv[2]))).run();
