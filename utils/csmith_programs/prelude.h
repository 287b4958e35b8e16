// Stands in for csmith.h, whose table and names would fill an AVR's RAM.

#include <limits.h>
#include <stdint.h>

#define STATIC static inline
#define FUNC_NAME(name) (safe_##name)
#define UNDEFINED(value) (value)
#define LOG_INDEX
#define LOG_EXEC
#define UNSAFE_FLOAT
#include <safe_math.h>

// safe_math.h takes an int to have 32 bits. With 16, its narrow shifts would be
// undefined, and its 32-bit product would have only 16.
#if INT_MAX == INT16_MAX
#define SHIFT(name, value, count) (safe_##name)(value, (count) & 15)
#define safe_lshift_func_int8_t_s_s(a, b) SHIFT(lshift_func_int8_t_s_s, a, b)
#define safe_lshift_func_int8_t_s_u(a, b) SHIFT(lshift_func_int8_t_s_u, a, b)
#define safe_rshift_func_int8_t_s_s(a, b) SHIFT(rshift_func_int8_t_s_s, a, b)
#define safe_rshift_func_int8_t_s_u(a, b) SHIFT(rshift_func_int8_t_s_u, a, b)
#define safe_lshift_func_uint8_t_u_s(a, b) SHIFT(lshift_func_uint8_t_u_s, a, b)
#define safe_lshift_func_uint8_t_u_u(a, b) SHIFT(lshift_func_uint8_t_u_u, a, b)
#define safe_rshift_func_uint8_t_u_s(a, b) SHIFT(rshift_func_uint8_t_u_s, a, b)
#define safe_rshift_func_uint8_t_u_u(a, b) SHIFT(rshift_func_uint8_t_u_u, a, b)
#define safe_lshift_func_int16_t_s_s(a, b) SHIFT(lshift_func_int16_t_s_s, a, b)
#define safe_lshift_func_int16_t_s_u(a, b) SHIFT(lshift_func_int16_t_s_u, a, b)
#define safe_rshift_func_int16_t_s_s(a, b) SHIFT(rshift_func_int16_t_s_s, a, b)
#define safe_rshift_func_int16_t_s_u(a, b) SHIFT(rshift_func_int16_t_s_u, a, b)
#define safe_lshift_func_uint16_t_u_s(a, b)                                    \
  SHIFT(lshift_func_uint16_t_u_s, a, b)
#define safe_lshift_func_uint16_t_u_u(a, b)                                    \
  SHIFT(lshift_func_uint16_t_u_u, a, b)
#define safe_rshift_func_uint16_t_u_s(a, b)                                    \
  SHIFT(rshift_func_uint16_t_u_s, a, b)
#define safe_rshift_func_uint16_t_u_u(a, b)                                    \
  SHIFT(rshift_func_uint16_t_u_u, a, b)
#define safe_mul_func_uint32_t_u_u(a, b) ((uint32_t)(a) * (uint32_t)(b))
#endif

static uint32_t sum;

__attribute__((noinline)) static void add_to_sum(uint64_t value) {
  sum = (sum * 33 + (uint32_t)value) * 33 + (uint32_t)(value >> 32);
}

// Only adds, since C leaves the order of operands open.
#define WATCHER(type)                                                          \
  static inline type watch_##type(type value) {                                \
    sum += (uint32_t)value + (uint32_t)((uint64_t)value >> 32);                \
    return value;                                                              \
  }
#define WATCHERS(bits) WATCHER(int##bits##_t) WATCHER(uint##bits##_t)
WATCHERS(8)
WATCHERS(16)
WATCHERS(32)
WATCHERS(64)
#define WATCH(type, operation, ...) watch_##type(operation(__VA_ARGS__))

#define transparent_crc(value, name, prints) add_to_sum(value)
#define crc32_gentab()
#define platform_main_begin()
#define platform_main_end(crc, prints)
#define main csmith_main

int main(void);

int32_t checksum(void) {
  main();
  return (int32_t)sum;
}

#pragma clang diagnostic ignored "-Weverything"
