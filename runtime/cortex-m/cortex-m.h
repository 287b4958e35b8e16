// What all Cortex-M chips share: interrupts and sleep.

#ifndef BIPLANC_RUNTIME_CORTEX_M_CORTEX_M_H
#define BIPLANC_RUNTIME_CORTEX_M_CORTEX_M_H

#include "firmware/firmware.h"
#include "firmware/foreign.h"
#include "firmware/marks.h"

#define REGISTER(address) (*(volatile uint32_t *)(address))

#define SYSTICK_CONTROL REGISTER(0xE000E010)
#define SYSTICK_RELOAD REGISTER(0xE000E014)
#define SYSTICK_COUNT REGISTER(0xE000E018)

#define SCB_ICSR REGISTER(0xE000ED04)
#define SCB_VTOR REGISTER(0xE000ED08)
#define SCB_SCR REGISTER(0xE000ED10)
#define SCB_CCR REGISTER(0xE000ED14)
enum { ICSR_PENDSTCLR = 1 << 25, ICSR_PENDSTSET = 1 << 26 };
enum { ICSR_PENDSVSET = 1 << 28, CCR_STKALIGN = 1 << 9 };

#define HANDLER(slot) void HAL_HANDLER_NAME(slot)(void)

// Writes an interrupt's bit, by its slot in the table, to a row of the NVIC.
enum { NVIC_ENABLE, NVIC_DISABLE, NVIC_PEND, NVIC_UNPEND };
#define NVIC_WORD(row, word) REGISTER(0xE000E100 + 0x80 * (row) + 4 * (word))
static inline void nvic(uint8_t row, uint8_t slot) {
  NVIC_WORD(row, (slot - 16) / 32) = 1UL << (slot - 16) % 32;
}

static inline void disable_all_handlers(void) {
  NVIC_WORD(NVIC_DISABLE, 0) = UINT32_MAX;
#if __ARM_ARCH >= 7
  NVIC_WORD(NVIC_DISABLE, 1) = UINT32_MAX;
  NVIC_WORD(NVIC_DISABLE, 2) = UINT32_MAX;
#endif
}

// Not counting SysTick's.
static inline bool handler_is_pending(void) {
  for (int word = 0; word < (__ARM_ARCH >= 7 ? 3 : 1); ++word)
    if (NVIC_WORD(NVIC_PEND, word) & NVIC_WORD(NVIC_ENABLE, word))
      return true;
  return false;
}

static inline void stop_systick(void) {
  SYSTICK_CONTROL = 0;
  SCB_ICSR = ICSR_PENDSTCLR;
}

#define ENABLE_HANDLER(slot)                                                   \
  do {                                                                         \
    HAL_KEEP_HANDLER(slot);                                                    \
    nvic(NVIC_ENABLE, slot);                                                   \
  } while (0)

// A breakpoint slows QEMU down tenfold, and a watchpoint does not. So a mark
// sits on a harmless read, of the CPUID register or, for the mark that a run
// may want to pass quickly, of CCR. lib/Emulate/Qemu/Qemu.cpp watches the two.
#define MARK_READ_OF(mark, address)                                            \
  do {                                                                         \
    uint32_t ignored;                                                          \
    __asm__ volatile(mark "ldr %0, [%1]"                                       \
                     : "=l"(ignored)                                           \
                     : "l"(address)                                            \
                     : "memory");                                              \
  } while (0)
#define PASS_MARK(mark) MARK_READ_OF(mark, 0xE000ED00)
#define PASS_POLL_MARK() MARK_READ_OF(MARK_POLL, 0xE000ED14)

static inline void interrupts_off(void) {
  __asm__ volatile("cpsid i" ::: "memory");
}

static inline void interrupts_on(void) {
  __asm__ volatile("cpsie i" ::: "memory");
}

// Wakes for an interrupt even while they are off, so a test made with them off
// still holds when the sleep begins. The deep sleep that C may have chosen
// would stop the clocks.
static inline void sleep_until_interrupt(void) {
  uint32_t mode = c_can_run() ? SCB_SCR : 0;
  if (mode)
    SCB_SCR = 0;
  __asm__ volatile("wfi" ::: "memory");
  if (mode)
    SCB_SCR = mode;
}

// Likewise, in the chip's deep sleep.
static inline void sleep_deeply(void) {
  enum { SLEEPDEEP = 4 };
  uint32_t mode = SCB_SCR;
  SCB_SCR = SLEEPDEEP;
  __asm__ volatile("dsb\n wfi" ::: "memory");
  SCB_SCR = mode;
}

// With interrupts off, lets the pending ones in.
static inline void run_pending_handlers(void) {
  __asm__ volatile("cpsie i\n isb\n cpsid i" ::: "memory");
}

// Gives up after `turns` of at least four cycles each: a board may lack the
// part that would answer, and so may an emulator.
static inline void await_bits(const volatile uint32_t *address, uint32_t mask,
                              uint32_t wanted, uint32_t turns) {
  while ((*address & mask) != wanted && --turns)
    ;
}

// Each chip provides these.

// Only the STM32s, before their memory is prepared.
void take_over_interrupts(void);
void clock_start(void);
// A count of microseconds, which wraps.
uint32_t now_us(void);
// Between these two, neither timers nor pulses run.
void clock_pause(void);
void clock_resume(void);
void console_start(void);
// Has the console receive again, if it had stopped for a full ring.
void console_listen(void);
void lines_start(void);
// Does what PWM needs of the processor, and tells whether it will need more.
bool pwm_outlast_halt(void);

static inline bool is_past(uint32_t time_us) {
  return (int32_t)(time_us - now_us()) <= 0;
}

// No interrupt of the same priority would then end a sleep.
static inline bool is_in_handler(void) {
  uint32_t exception;
  __asm__ volatile("mrs %0, ipsr" : "=r"(exception));
  return exception;
}

#ifdef BP_RP2040
#include "rp2040/usb-console.h"
// After a halt, may sleep until the pulses or the computer need the processor.
void pulse_await_alarm(void);
#else
static inline void pulse_await_alarm(void) {}
static inline void usb_keep_up(void) {}
static inline void usb_outlast_halt(void) {}
#endif

#endif
