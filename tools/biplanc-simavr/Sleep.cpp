//===- Sleep.cpp - An AVR's sleep modes -----------------------------------===//

#include "Sleep.h"
#include "llvm/ADT/STLExtras.h"
#include <avr_adc.h>

using namespace llvm;

namespace biplanc {

namespace {
enum Register : uint8_t { SMCR = 0x53, TinyMCUCR = 0x55 };
/// The others stop every clock: power-down and standby.
enum Mode : uint8_t {
  Idle,
  NoiseReduction,
  PowerSave = 3,
  ExtendedStandby = 7
};
} // namespace

bool Sleep::isEnabled() const {
  return Mcu.isTiny() ? Mcu.at(TinyMCUCR) >> 5 & 1 : Mcu.at(SMCR) & 1;
}

static unsigned modeOf(Chip &Mcu) {
  return Mcu.isTiny() ? Mcu.at(TinyMCUCR) >> 3 & 3 : Mcu.at(SMCR) >> 1 & 7;
}

bool Sleep::isIdle() const { return modeOf(Mcu) == Idle; }

static void startConversion(Chip &Mcu, const avr_adc_t &ADC) {
  avr_io_addr_t Control = ADC.adsc.reg;
  auto &Hook = Mcu.core()->io[AVR_DATA_TO_IO(Control)].w;
  if (avr_regbit_get(Mcu.core(), ADC.aden))
    Hook.c(Mcu.core(), Control, Mcu.at(Control) | 1 << ADC.adsc.bit,
           Hook.param);
}

void Sleep::begin() {
  unsigned Chosen = modeOf(Mcu);
  if (Chosen == Idle)
    return;
  SmallVector<void *> Stopped = Mcu.all<void>("uart");
  if (auto *ADC = Mcu.find<avr_adc_t>("adc"); ADC && Chosen == NoiseReduction)
    startConversion(Mcu, *ADC);
  else
    Stopped.push_back(ADC);
  StoppedTimers.clear();
  for (avr_timer_t *Timer : Mcu.all<avr_timer_t>("timer")) {
    // Only Timer 2 can have a crystal of its own.
    bool Runs = Chosen == NoiseReduction
                    ? avr_regbit_get(Mcu.core(), Timer->as2)
                    : Timer->as2.reg &&
                          (Chosen == PowerSave || Chosen == ExtendedStandby);
    if (!Runs)
      StoppedTimers.push_back(Timer);
  }
  append_range(Stopped, StoppedTimers);
  Began = Mcu.now();
  Suspended = Mcu.suspendTimers([&](const Chip::Alarm &Slot) {
    return Chip::isClocked(Slot) || is_contained(Stopped, Slot.param);
  });
  Mcu.setClocks(Chosen == NoiseReduction ? Chip::Clocks::OfADC
                                         : Chip::Clocks::None);
}

void Sleep::restartClocks() {
  // simavr works a count out from the cycle at which it was last 0.
  for (avr_timer_t *Timer : StoppedTimers)
    if (Timer->tov_cycles)
      Timer->tov_base += Mcu.now() - Began;
  Mcu.resumeTimers(Suspended);
  Mcu.setClocks(Chip::Clocks::All);
}

} // namespace biplanc
