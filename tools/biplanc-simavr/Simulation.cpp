//===- Simulation.cpp - One run of an image in simavr ---------------------===//

#include "Simulation.h"
#include "Core.h"
#include "llvm/Support/Endian.h"
#include <algorithm>
#include <sim_core.h>
#include <thread>

using namespace llvm;

namespace biplanc {

/// How often output is passed on, in the board's time.
static constexpr uint64_t HeartbeatMs = 5;

Simulation::Simulation(Chip &Mcu, const Firmware &Image, Console &Line,
                       Wire &Serial, BenchLink &Bench, Debugger *User)
    : Mcu(Mcu), Core(*Mcu.core()), Image(Image), Line(Line), Serial(Serial),
      Bench(Bench), User(User), Marks(Image.flash().size() / 2),
      VariablesEnd(Image.addressOf("__heap_start").value_or(Core.ioend + 1)),
      LowestStack(Core.ramend) {
  std::ranges::copy(Image.flash(), Core.flash);
  for (auto [Address, Kind] : Image.marks())
    if (Address / 2 < Marks.size())
      Marks[Address / 2] = Kind;
}

void Simulation::startHeartbeat() {
  uint64_t Period = std::max<uint64_t>(Mcu.cyclesIn(HeartbeatMs), 1);
  auto Due = std::chrono::steady_clock::now();
  Mcu.after(Period, [this, Period, Due]() mutable {
    Line.flush();
    checkInput();
    if (User && User->Server.wantsStop())
      serveGdb(GdbServer::Interrupted);
    if (Line.isAbandoned())
      End = {Ending::Abandoned};
    if (Line.isTerminal())
      std::this_thread::sleep_until(Due +=
                                    std::chrono::milliseconds(HeartbeatMs));
    return Period;
  });
}

void Simulation::crash(const Twine &Cause) {
  End = {Ending::Crashed, (Cause + " at " + Image.describe(LastAddress)).str()};
}

void Simulation::serveGdb(GdbServer::Signal Why) {
  Line.flush();
  if (!User->serve(Why))
    End = {Ending::Halted};
}

void Simulation::checkInput() {
  if (Serial.isStarved() && Line.inputHasEnded())
    End = {Ending::OutOfInput};
}

/// A run-time error that has come in time is left to finish its report.
void Simulation::checkBench() {
  if (Line.fault() || isStepping(Bench.stage()))
    return;
  if (Bench.stage() == bench::Stage::Over)
    End = {Ending::Dismissed};
  else if (HasOutlastedHalt)
    End = {Ending::Halted};
}

void Simulation::passMark(Mark Kind) {
  switch (Kind) {
  case Mark::Fault:
    Line.beginFault();
    Dog.muzzle();
    // The calls that have led here are still there to be seen.
    if (User)
      serveGdb(GdbServer::Aborted);
    break;
  case Mark::Crash:
    End = {Ending::Crashed, "an interrupt with no handler came"};
    break;
  case Mark::Wait:
    Serial.noteWait();
    if (Serial.isStarved() && !Line.isTerminal())
      Line.awaitInput();
    checkInput();
    break;
  case Mark::Halt:
    IsHalting = true;
    break;
  case Mark::Lend:  // It has settled the wiring.
  case Mark::Port:  // Only the nRF51 has it.
  case Mark::Poll:  // Input arrives whether the program looks or not.
  case Mark::Sleep: // Any sleep is quick.
    break;
  }
}

/// A function sets the pointer's high byte, then the status register, then the
/// low byte. In between, the pointer may be far too low.
bool Simulation::isAboutToSetStackPointer() const {
  auto IsOutToSPL = [&](uint32_t Address) {
    constexpr uint16_t Opcode = 0xBE0D, AnyRegister = 0x01F0;
    return Address < Image.flash().size() &&
           (support::endian::read16le(Core.flash + Address) & ~AnyRegister) ==
               Opcode;
  };
  return IsOutToSPL(Core.pc) || IsOutToSPL(Core.pc + 2);
}

void Simulation::checkStack() {
  uint16_t Stack = support::endian::read16le(Core.data + R_SPL);
  if (Stack >= LowestStack || isAboutToSetStackPointer())
    return;
  LowestStack = Stack;
  // The pointer is at the first free byte.
  if (Stack + 1 < VariablesEnd)
    crash("the stack ran into the variables");
}

/// `cpse`, `sbic` or `sbis`, `sbrc` or `sbrs`.
static bool isSkip(uint16_t Opcode) {
  return Opcode >> 10 == 0b000100 || (Opcode >> 8 | 2) == 0b10011011 ||
         Opcode >> 10 == 0b111111;
}

/// simavr 1.6 takes some `adiw` and `sbiw` for two words, and so skips too far
/// over one. It is hidden while the instruction in front of it runs.
static void runInstruction(avr_t &Core) {
  constexpr uint16_t MisreadMask = 0xFE0C;
  constexpr uint16_t Misread = 0x960C;
  auto *Code = reinterpret_cast<uint16_t *>(Core.flash + Core.pc);
  bool Hides = Core.pc + 3 <= Core.flashend &&
               (Code[1] & MisreadMask) == Misread && isSkip(Code[0]);
  uint16_t Hidden = Hides ? std::exchange(Code[1], 0) : 0;
  Core.pc = avr_run_one(&Core);
  if (Hides)
    Code[1] = Hidden;
}

/// A sleep that nothing can end is the end of the run, once the bench is done.
void Simulation::fallAsleep() {
  bool IsForGood = !Core.sreg[S_I] && (IsHalting || !Dog.isArmed());
  HasOutlastedHalt |= IsForGood;
  if (IsForGood && (Line.fault() || !isStepping(Bench.stage()))) {
    Mcu.trace(Sleeper.isIdle() ? "halt" : "halt, with the clocks stopped");
    End = {Ending::Halted};
  } else if (Sleeper.isEnabled()) {
    Sleeper.begin();
  } else {
    Core.state = cpu_Running;
  }
}

/// Runs what is due, and takes a sleeping chip on to its next event.
void Simulation::passTime() {
  uint64_t UntilNext = avr_cycle_timer_process(&Core);
  if (Dog.hasFired()) {
    Sleeper.end();
    Mcu.reset();
    LastAddress = 0;
    IsHalting = HasOutlastedHalt = false;
    return;
  }
  if (Core.state == cpu_Sleeping)
    Core.cycle += 1 + UntilNext;
  else
    Sleeper.end();
  // simavr runs two instructions once interrupts are on, and the chip only one.
  if (Core.interrupt_state == -1)
    avr_service_interrupts(&Core);
  if (Core.interrupt_state)
    avr_service_interrupts(&Core);
}

void Simulation::step() {
  if (Core.state == cpu_Running) {
    if (User && User->stopsHere())
      serveGdb(GdbServer::Trapped);
    if (Core.pc / 2 >= Marks.size())
      return crash("a jump out of the program");
    if (Core.pc == 0 && LastAddress != 0)
      return crash("a jump to address 0");
    LastAddress = Core.pc;
    if (std::optional<Mark> Kind = Marks[Core.pc / 2])
      passMark(*Kind);
    if (End)
      return;
    runInstruction(Core);
    if (Core.state == cpu_Sleeping)
      fallAsleep();
    else if (Core.state == cpu_Crashed)
      crash("an access outside memory");
    else if (metInvalidInstruction())
      crash("an invalid instruction");
  }
  if (End)
    return;
  passTime();
  checkStack();
}

Ending Simulation::run(std::optional<uint64_t> TimeLimitMs) {
  startHeartbeat();
  Bench.OnStageChange = [this] { checkBench(); };
  checkBench();
  if (TimeLimitMs)
    Mcu.after(Mcu.cyclesIn(*TimeLimitMs), [this] {
      // A run-time error has come in time, and is left to finish its report.
      if (!Line.fault())
        End = {Ending::OutOfTime};
      return 0;
    });
  while (!End)
    step();
  return *End;
}

} // namespace biplanc
