// The constructors and destructors of users' C.

#ifndef BIPLANC_RUNTIME_FIRMWARE_CONSTRUCTORS_H
#define BIPLANC_RUNTIME_FIRMWARE_CONSTRUCTORS_H

#include <stdbool.h>

// biplanc sets these, as it does those of config.h.
extern const bool bp_has_constructors, bp_has_destructors;

// Each does nothing when called again, as it is after a `restart`.
void hal_run_constructors(void);
void hal_run_destructors(void);

#endif
