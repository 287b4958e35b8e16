// A line of a file as one number, for the compiler and the runtime alike.

#ifndef BIPLANC_RUNTIME_SITE_H
#define BIPLANC_RUNTIME_SITE_H

#include <stdint.h>

// The file's number is above these.
#define BP_LINE_BITS 24
#define BP_SITE(file, line) ((uint32_t)(file) << BP_LINE_BITS | (line))

// In the table of calls, tells a frame's size from a site. No file has so many
// lines.
#define BP_IS_FRAME_SIZE (UINT32_C(1) << (BP_LINE_BITS - 1))

#endif
