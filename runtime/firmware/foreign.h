// Whether the runtime has the chip to itself.

#ifndef BIPLANC_RUNTIME_FIRMWARE_FOREIGN_H
#define BIPLANC_RUNTIME_FIRMWARE_FOREIGN_H

#include "config.h"
#include "firmware/constructors.h"

// If so, it may have changed a device's settings.
__attribute__((always_inline)) static inline bool c_can_run(void) {
  return bp_calls_c || bp_has_constructors;
}

#endif
