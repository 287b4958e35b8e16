// More of avr-gcc's dialect. biplanc puts this in front of a user's C file once
// Clang has stumbled over it, and no sooner, since it takes ordinary names.

#ifndef BIPLANC_RUNTIME_AVR_AVR_GCC_H
#define BIPLANC_RUNTIME_AVR_AVR_GCC_H

#pragma clang system_header

#include <avr/pgmspace.h>
#include <stdio.h>

#define progmem __progmem__

#define __builtin_avr_nop() __asm__ volatile("nop")
#define __builtin_avr_sei() __asm__ volatile("sei" ::: "memory")
#define __builtin_avr_cli() __asm__ volatile("cli" ::: "memory")
#define __builtin_avr_sleep() __asm__ volatile("sleep" ::: "memory")
#define __builtin_avr_wdr() __asm__ volatile("wdr")
#define __builtin_avr_swap(byte) __builtin_rotateleft8(byte, 4)

// A turn of the loop takes 6 cycles, and getting in and out takes 3.
#define __builtin_avr_delay_cycles(cycles)                                     \
  __extension__({                                                              \
    uint32_t __turns;                                                          \
    __asm__ volatile(".if %1\n"                                                \
                     "ldi %A0, lo8(%1)\n ldi %B0, hi8(%1)\n"                   \
                     "ldi %C0, hh8(%1)\n ldi %D0, hhi8(%1)\n"                  \
                     "1: subi %A0, 1\n sbci %B0, 0\n sbci %C0, 0\n"            \
                     "sbci %D0, 0\n brne 1b\n"                                 \
                     ".endif\n"                                                \
                     ".rept %2\n nop\n .endr"                                  \
                     : "=&d"(__turns)                                          \
                     : "n"((cycles) < 9 ? 0 : ((uint32_t)(cycles) - 3) / 6),   \
                       "n"((cycles) < 9 ? (uint32_t)(cycles)                   \
                                        : ((uint32_t)(cycles) - 3) % 6));      \
  })

// avr-libc declares pointers to flash as plain ones. Unlike avr-gcc, Clang
// wants a cast to pass a `__flash` one.
#define __PLAIN(pointer) ((const char *)(pointer))
#define fprintf_P(a, p, ...) fprintf_P(a, __PLAIN(p), ##__VA_ARGS__)
#define fputs_P(p, ...) fputs_P(__PLAIN(p), __VA_ARGS__)
#define fscanf_P(a, p, ...) fscanf_P(a, __PLAIN(p), ##__VA_ARGS__)
#define memccpy_P(a, p, ...) memccpy_P(a, __PLAIN(p), __VA_ARGS__)
#define memchr_P(p, ...) memchr_P(__PLAIN(p), __VA_ARGS__)
#define memcmp_P(a, p, ...) memcmp_P(a, __PLAIN(p), __VA_ARGS__)
#define memcpy_P(a, p, ...) memcpy_P(a, __PLAIN(p), __VA_ARGS__)
#define memmem_P(a, b, p, ...) memmem_P(a, b, __PLAIN(p), __VA_ARGS__)
#define memrchr_P(p, ...) memrchr_P(__PLAIN(p), __VA_ARGS__)
#define printf_P(p, ...) printf_P(__PLAIN(p), ##__VA_ARGS__)
#define puts_P(p) puts_P(__PLAIN(p))
#define scanf_P(p, ...) scanf_P(__PLAIN(p), ##__VA_ARGS__)
#define snprintf_P(a, b, p, ...) snprintf_P(a, b, __PLAIN(p), ##__VA_ARGS__)
#define sprintf_P(a, p, ...) sprintf_P(a, __PLAIN(p), ##__VA_ARGS__)
#define sscanf_P(a, p, ...) sscanf_P(a, __PLAIN(p), ##__VA_ARGS__)
#define strcasecmp_P(a, p) strcasecmp_P(a, __PLAIN(p))
#define strcasestr_P(a, p) strcasestr_P(a, __PLAIN(p))
#define strcat_P(a, p) strcat_P(a, __PLAIN(p))
#define strchr_P(p, ...) strchr_P(__PLAIN(p), __VA_ARGS__)
#define strchrnul_P(p, ...) strchrnul_P(__PLAIN(p), __VA_ARGS__)
#define strcmp_P(a, p) strcmp_P(a, __PLAIN(p))
#define strcpy_P(a, p) strcpy_P(a, __PLAIN(p))
#define strcspn_P(a, p) strcspn_P(a, __PLAIN(p))
#define strlcat_P(a, p, ...) strlcat_P(a, __PLAIN(p), __VA_ARGS__)
#define strlcpy_P(a, p, ...) strlcpy_P(a, __PLAIN(p), __VA_ARGS__)
#define strlen_P(p) strlen_P(__PLAIN(p))
#define strncasecmp_P(a, p, ...) strncasecmp_P(a, __PLAIN(p), __VA_ARGS__)
#define strncat_P(a, p, ...) strncat_P(a, __PLAIN(p), __VA_ARGS__)
#define strncmp_P(a, p, ...) strncmp_P(a, __PLAIN(p), __VA_ARGS__)
#define strncpy_P(a, p, ...) strncpy_P(a, __PLAIN(p), __VA_ARGS__)
#define strnlen_P(p, ...) strnlen_P(__PLAIN(p), __VA_ARGS__)
#define strpbrk_P(a, p) strpbrk_P(a, __PLAIN(p))
#define strrchr_P(p, ...) strrchr_P(__PLAIN(p), __VA_ARGS__)
#define strsep_P(a, p) strsep_P(a, __PLAIN(p))
#define strspn_P(a, p) strspn_P(a, __PLAIN(p))
#define strstr_P(a, p) strstr_P(a, __PLAIN(p))
#define strtok_P(a, p) strtok_P(a, __PLAIN(p))
#define strtok_rP(a, p, ...) strtok_rP(a, __PLAIN(p), __VA_ARGS__)
#define vfprintf_P(a, p, ...) vfprintf_P(a, __PLAIN(p), __VA_ARGS__)
#define vfscanf_P(a, p, ...) vfscanf_P(a, __PLAIN(p), __VA_ARGS__)
#define vsnprintf_P(a, b, p, ...) vsnprintf_P(a, b, __PLAIN(p), __VA_ARGS__)
#define vsprintf_P(a, p, ...) vsprintf_P(a, __PLAIN(p), __VA_ARGS__)

#endif
