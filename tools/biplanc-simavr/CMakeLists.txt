# libsimavr is under the GPL, so only this program links it.
find_path(BIPLANC_SIMAVR_INCLUDE sim_avr.h REQUIRED PATH_SUFFIXES simavr)
find_library(BIPLANC_SIMAVR simavr REQUIRED)

add_executable(biplanc-simavr
  BenchLink.cpp
  Buses.cpp
  Chip.cpp
  Core.cpp
  Debugger.cpp
  EEPROM.cpp
  I2C.cpp
  Interrupts.cpp
  Main.cpp
  Pins.cpp
  Simulation.cpp
  Sleep.cpp
  SoftwareWire.cpp
  SPI.cpp
  UARTWire.cpp
  USART.cpp
  Watchdog.cpp)
target_include_directories(biplanc-simavr SYSTEM PRIVATE
  ${BIPLANC_SIMAVR_INCLUDE})
target_link_libraries(biplanc-simavr PRIVATE
  biplancEmulate LLVMObject LLVMSupport ${BIPLANC_SIMAVR})
# Each shared library that LLVM names would add to every run's start-up.
target_link_options(biplanc-simavr PRIVATE LINKER:--as-needed,--gc-sections)
set_target_properties(biplanc-simavr PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY ${BIPLANC_LIBEXEC_DIR})
