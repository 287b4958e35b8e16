//===- Core.cpp - simavr's chip, with its faults corrected ----------------===//

#include "Core.h"
#include "Emulate/Firmware.h"
#include "llvm/ADT/ArrayRef.h"
#include "llvm/Support/MemAlloc.h"
#include <algorithm>
#include <avr_timer.h>
#include <numeric>

using namespace llvm;

namespace biplanc {

/// What a 16-bit pointer can reach.
static constexpr size_t AddressSpace = 1 << 16;

/// simavr's logger takes no context, so this has to be a global.
static bool MetInvalidInstruction;

static avr_io_write_t SimavrsWriteCompare;

static constexpr unsigned FastPWMToICR = 14;
static constexpr avr_timer_wgm_t TopInICR = {avr_timer_wgm_reg_icr, 0, 0,
                                             avr_timer_wgm_pwm};

static void noteLogMessage(avr_t *, int Level, const char *Format, va_list) {
  // simavr says so, and then carries on as if nothing had happened.
  if (Level == LOG_ERROR && StringRef(Format).contains("Invalid Opcode"))
    MetInvalidInstruction = true;
}

static void extendMemory(uint8_t *&Memory, size_t Size, uint8_t Filler) {
  if (Size >= AddressSpace)
    return;
  Memory = static_cast<uint8_t *>(safe_realloc(Memory, AddressSpace));
  std::fill(Memory + Size, Memory + AddressSpace, Filler);
}

/// simavr knows no modes of the ATtiny85's Timer 1, and few of its prescalers.
/// The runtime has it start again at compare C, which simavr can take for the
/// top of an ATmega's PWM.
static void addModesOfTinyTimer(avr_timer_t &Timer) {
  constexpr unsigned CTC1 = 7;
  Timer.wgm[0] = Timer.cs[0];
  Timer.wgm[0].bit = CTC1;
  Timer.wgm_op[0] = {0, 0, /*size=*/8, avr_timer_wgm_normal};
  Timer.wgm_op[1] = TopInICR;
  Timer.r_icr = std::exchange(Timer.comp[AVR_TIMER_COMPC].r_ocr, 0);
  std::iota(Timer.cs_div + 1, std::end(Timer.cs_div), 0);
}

/// In that mode, simavr does not act on a new value to compare with.
static void writeCompare(avr_t *Core, avr_io_addr_t Register, uint8_t Bits,
                         void *Unit) {
  avr_timer_t &Timer = *static_cast<avr_timer_comp_t *>(Unit)->timer;
  int Kind = Timer.wgm_op_mode_kind;
  uint32_t Size = Timer.wgm_op_mode_size;
  if (Kind == avr_timer_wgm_pwm && Timer.mode.top == avr_timer_wgm_reg_icr) {
    Timer.wgm_op_mode_kind = avr_timer_wgm_fast_pwm;
    Timer.wgm_op_mode_size = Timer.tov_top;
  }
  SimavrsWriteCompare(Core, Register, Bits, Unit);
  Timer.wgm_op_mode_kind = Kind;
  Timer.wgm_op_mode_size = Size;
}

static void correctTimers(avr_t *Core) {
  for (avr_io_t *Device = Core->io_port; Device; Device = Device->next) {
    if (StringRef(Device->kind) != "timer")
      continue;
    auto *Timer = reinterpret_cast<avr_timer_t *>(Device);
    if (!Timer->wgm[0].reg)
      addModesOfTinyTimer(*Timer);
    else if (Timer->r_icr)
      Timer->wgm_op[FastPWMToICR] = TopInICR;
    for (const avr_timer_comp_t &Unit : Timer->comp)
      if (Unit.r_ocr)
        SimavrsWriteCompare = std::exchange(
            Core->io[AVR_DATA_TO_IO(Unit.r_ocr)].w.c, writeCompare);
  }
}

Expected<avr_t &> createCore(StringRef Name, uint32_t ClockHz) {
  avr_global_logger_set(noteLogMessage);
  avr_t *Core = avr_make_mcu_by_name(Name.str().c_str());
  if (!Core || avr_init(Core) != 0)
    return createStringError("simavr has no chip '" + Name + "'");
  Core->frequency = ClockHz;
  Core->log = LOG_ERROR;
  // simavr follows a wild pointer even as it reports it.
  extendMemory(Core->data, Core->ramend + 1, 0);
  extendMemory(Core->flash, Core->flashend + 1, Firmware::ErasedByte);
  std::fill(Core->data + Core->ioend + 1, Core->data + Core->ramend + 1,
            Firmware::UnsetRAMByte);
  correctTimers(Core);
  return *Core;
}

void resetCore(avr_t &Core) {
  avr_reset(&Core);
  // simavr would let a timer run on at its old rate.
  for (avr_io_t *Device = Core.io_port; Device; Device = Device->next) {
    if (StringRef(Device->kind) != "timer")
      continue;
    auto &Timer = *reinterpret_cast<avr_timer_t *>(Device);
    Timer.mode = {};
    Timer.wgm_op_mode_kind = avr_timer_wgm_none;
    Timer.tov_cycles = Timer.tov_base = Timer.tov_top = 0;
    Timer.wgm_op_mode_size = Timer.cs_div_value = 0;
  }
}

bool metInvalidInstruction() { return MetInvalidInstruction; }

} // namespace biplanc
