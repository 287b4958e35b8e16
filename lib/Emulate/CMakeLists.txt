biplanc_add_library(Emulate
  BenchServer.cpp
  EEPROMFile.cpp
  Ending.cpp
  Firmware.cpp
  Native.cpp
  Rp2040js.cpp
  Run.cpp
  Simavr.cpp
  Gdb/GdbServer.cpp
  Gdb/GdbStub.cpp
  Qemu/Qemu.cpp
  Qemu/QemuAlarm.cpp
  Qemu/QemuBench.cpp
  Qemu/QemuEEPROM.cpp
  Qemu/QemuInputs.cpp
  Qemu/QemuMachine.cpp
  Qemu/QemuPins.cpp
  Qemu/QemuProcess.cpp
  Qemu/QemuStops.cpp
  USES Bench Process)
target_compile_definitions(biplancEmulate PRIVATE
  BIPLANC_RP2040JS_VERSION="${BIPLANC_RP2040JS_VERSION}")
