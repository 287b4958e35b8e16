// Division of 32-bit numbers by the chip's divider, in place of libgcc's loops.
//
// The code generator calls these by the names of Arm's ABI, with the quotient
// in r0 and the remainder in r1. A handler may divide too, so interrupts are
// off for the eight cycles that the divider takes. The quotient is read last,
// which marks the divider as free.

#define DIVISION(name, operands)                                               \
  __attribute__((used, naked)) void __aeabi_##name##mod(void) {                \
    __asm__ volatile("movs r2, #0xD0\n lsls r2, #24\n"                         \
                     "mrs r3, primask\n cpsid i\n"                             \
                     "str r0, [r2, #" operands "]\n"                           \
                     "str r1, [r2, #" operands " + 4]\n"                       \
                     "b 1f\n 1: b 1f\n 1: b 1f\n 1: b 1f\n"                    \
                     "1: ldr r1, [r2, #0x74]\n ldr r0, [r2, #0x70]\n"          \
                     "msr primask, r3\n bx lr");                               \
  }                                                                            \
  __attribute__((used, alias("__aeabi_" #name "mod"))) void __aeabi_##name(    \
      void);

// NOLINTBEGIN(bugprone-reserved-identifier): the ABI has these names.
DIVISION(uidiv, "0x60")
DIVISION(idiv, "0x68")
// NOLINTEND(bugprone-reserved-identifier)
