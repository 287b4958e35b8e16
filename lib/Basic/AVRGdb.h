//===- AVRGdb.h - Where avr-gdb finds an AVR's memories ---------*- C++ -*-===//

#ifndef BIPLANC_BASIC_AVRGDB_H
#define BIPLANC_BASIC_AVRGDB_H

#include <cstdint>

namespace biplanc::avrgdb {

/// gdb has one address space, which starts with the flash.
inline constexpr uint32_t RAM = 0x800000;

/// gdb takes every pointer for one into RAM. So biplanc's server repeats the
/// flash at this data address, beyond any RAM, for parameters that lie there.
inline constexpr uint16_t FlashAsData = 0x4000;

} // namespace biplanc::avrgdb

#endif
