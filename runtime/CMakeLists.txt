# Gives each chip a folder under share/biplanc/runtime, which holds:
#
#   runtime-<bits>.bc  the core and the chip's HAL, for each --int-bits
#   link.args          LLD's arguments, with @OBJECTS@ where the objects go
#   cflags.args        Clang's arguments to compile a user's C file
#   link.ld, lib*.a    a board's linker script and C libraries
#   avr-gcc.h          on AVR, what Clang lacks of avr-gcc's dialect
#
# The .args files have an argument on each line, and @DIR@ for the folder.

include(Runtime.cmake)

biplanc_add_host_runtime(host FOLDERS host host/board host/system)
biplanc_add_avr_runtime(atmega328p FOLDERS firmware avr atmega)
biplanc_add_avr_runtime(atmega2560 FOLDERS firmware avr atmega)
biplanc_add_avr_runtime(attiny85 FOLDERS firmware avr attiny buses)
biplanc_add_cortex_m_runtime(nrf51822
  FOLDERS firmware cortex-m counter nrf51 buses eeprom pixels rtc
  TRIPLE thumbv6m-none-eabi CPU cortex-m0)
biplanc_add_cortex_m_runtime(rp2040
  FOLDERS firmware cortex-m counter rp2040 buses eeprom
  TRIPLE thumbv6m-none-eabi CPU cortex-m0plus)
biplanc_add_cortex_m_runtime(stm32f103
  FOLDERS firmware cortex-m stm32 buses eeprom pixels rtc
  TRIPLE thumbv7m-none-eabi CPU cortex-m3)
biplanc_add_cortex_m_runtime(stm32f405
  FOLDERS firmware cortex-m stm32 buses eeprom pixels rtc
  TRIPLE thumbv7em-none-eabi CPU cortex-m4)

biplanc_write_runtime_compile_commands()
