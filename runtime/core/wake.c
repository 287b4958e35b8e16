// What ends a deep sleep early.

#include "core/core.h"
#include "devices.h"

volatile bool bp_is_woken;

void bp_end_deep_sleep(void) { bp_is_woken = true; }
