//===- ConfigureRuntime.cpp - Telling the runtime about the program -------===//

#include "Board/Abilities.h"
#include "Board/EEPROMPages.h"
#include "CodeGen/CodeGen.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/Module.h"

using namespace llvm;

namespace biplanc::codegen {

static void defineSourceMap(Module &Runtime, const SourceMap &Map) {
  IRBuilder<> B(Runtime.getContext());
  SmallVector<Constant *> Paths;
  for (const std::string &File : Map.Files)
    Paths.push_back(B.CreateGlobalString(File, "path", 0, &Runtime));
  Runtime.getGlobalVariable("bp_file_names")
      ->replaceInitializer(ConstantArray::get(
          ArrayType::get(B.getPtrTy(), Paths.size()), Paths));
  std::vector<uint32_t> Sites = Map.StringIndexSites;
  Sites.push_back(0);
  Runtime.getGlobalVariable("bp_string_index_sites")
      ->replaceInitializer(ConstantDataArray::get(B.getContext(), Sites));
}

/// An AVR's start-up is assembly, and cannot ask what the program uses.
static void noteCauseOfReset(Module &Runtime) {
  Function *Noting = Runtime.getFunction("hal_reset_noting_cause");
  if (!Noting)
    return;
  Function *Plain = Runtime.getFunction("hal_reset");
  Plain->replaceAllUsesWith(Noting);
  Noting->takeName(Plain);
  Plain->eraseFromParent();
}

void configureRuntime(Module &Runtime, const sema::Program &Program,
                      const Board &Target) {
  auto Set = [&](StringRef Name, uint64_t Value) {
    if (GlobalVariable *Declared = Runtime.getGlobalVariable(Name))
      Declared->setInitializer(
          ConstantInt::get(Declared->getValueType(), Value));
  };
  const sema::Needs &Needed = Program.Needed;
  const sema::DeviceUse &Devices = Program.Devices;

  auto LED = Target.PinNames.find("LED");
  Set("bp_clock_hz", Target.ClockHz);
  Set("bp_crystal_hz", Target.CrystalHz);
  Set("bp_console_baud", Target.ConsoleBaud);
  Set("bp_console_tx_pin", Target.ConsoleTx);
  Set("bp_console_rx_pin", Target.ConsoleRx);
  Set("bp_uart_is_left_on", Target.UARTIsLeftOn);
  Set("bp_led_pin", LED == Target.PinNames.end()
                        ? NoPin
                        : Target.chipPin(LED->second).value_or(NoPin));
  Set("bp_led_sink_pin", Target.LEDSink);
  Set("bp_power_pin", Target.PowerPin);
  Set("bp_sda_pin", Target.Buses.SDA);
  Set("bp_scl_pin", Target.Buses.SCL);
  Set("bp_sck_pin", Target.Buses.SCK);
  Set("bp_mosi_pin", Target.Buses.MOSI);
  Set("bp_miso_pin", Target.Buses.MISO);
  Set("bp_eeprom_start", pagesForEEPROM(Target).Start);
  Set("bp_eeprom_bank_bytes", pagesForEEPROM(Target).BankBytes);
  Set("bp_string_size", Program.StringSize);

  Set("bp_uses_output", Needed.usesOutput());
  Set("bp_uses_input", Needed.usesInput());
  Set("bp_uses_adc", Needed.has(Form::AnalogRead));
  Set("bp_uses_millis",
      Needed.has(Form::Millis, Form::Micros) || Devices.SoftwarePorts);
  // An AVR has other timers for these two.
  bool WaitsByClock = Target.Arch != Architecture::AVR &&
                      Needed.has(Form::PulseWrite, Form::SleepDeep);
  Set("bp_uses_delay",
      WaitsByClock ||
          Needed.has(Form::Delay, Form::DelayMicros, Form::PulseRead));
  Set("bp_sleeps_deep", Needed.has(Form::SleepDeep));
  Set("bp_uses_watchdog", Needed.has(Form::WatchdogOn));
  Set("bp_asks_watchdog", Needed.has(Form::WatchdogFired));
  Set("bp_chooses_reference", Needed.has(Form::AnalogReference));
  Set("bp_counts_pulses", Devices.CountsPulses);
  Set("bp_pulse_timer", Devices.PulseTimer);
  auto Allot = [&](StringRef Table, StringRef CountName, unsigned Count) {
    Set(CountName, Count);
    if (GlobalVariable *G = Runtime.getGlobalVariable(Table))
      G->replaceInitializer(Constant::getNullValue(
          ArrayType::get(G->getValueType()->getArrayElementType(), Count)));
  };
  Allot("bp_pulse_trains", "bp_pulse_count",
        std::min<unsigned>(Devices.PulsedPins, MOST_TRAINS));
  Allot("bp_uart_ports", "bp_uart_count", Devices.PortCount);
  Allot("bp_software_ports", "bp_software_count", Devices.SoftwarePorts);
  Set("bp_software_baud", fastestSoftwareBaud(Target));
  Set("bp_uart_units", Devices.UARTs);
  Set("bp_uart_receivers", Devices.ReceivingUARTs);
  if (Needed.has(Form::WatchdogFired))
    noteCauseOfReset(Runtime);
  Set("bp_uses_timers", !Devices.TimerHandlers.empty());
  Set("bp_uses_handlers", Devices.hasHandlers() || Needed.HasAtomic ||
                              Needed.has(Form::Sleep, Form::UARTOpen));
  Set("bp_handlers_print", Devices.OfHandlers.usesOutput());
  Set("bp_calls_c", Program.callsC());
  // The host has no units to speak of, and asks only whether there are any.
  Set("bp_listened_lines",
      Devices.PinHandlers.empty() && (!Devices.SoftwarePorts || Target.isHost())
          ? 0
      : Target.isHost() ? 1
                        : Devices.InterruptLines.unitsOf(Devices.ListenedPins));
  Set("bp_pwm_outputs", Devices.PWMOutputs.unitsOf(Devices.PWMPins));
  if (Target.isHost())
    defineSourceMap(Runtime, Program.Map);
}

} // namespace biplanc::codegen
