// The way into the boot ROM's USB drive.

#include "rp2040/usb.h"

extern char bp_stack_top[];

// The ROM's halfwords at 0x14 and 0x18 point to its table of functions, and to
// the function that searches it. The one called UB restarts the chip, here with
// no LED and with both of its interfaces. It is given the whole stack, since no
// bound covers the ROM.
void enter_bootloader(void) {
  register char *top __asm__("r0") = bp_stack_top;
  __asm__ volatile("cpsid i\n mov sp, r0\n"
                   "movs r2, #0x14\n ldrh r0, [r2]\n ldrh r2, [r2, #4]\n"
                   "movs r1, #'B'\n lsls r1, #8\n adds r1, #'U'\n blx r2\n"
                   "movs r2, r0\n movs r0, #0\n movs r1, #0\n bx r2" ::"r"(top)
                   : "memory");
  __builtin_unreachable();
}
