// Where a chip has controllers for some pins, its HAL falls back on the buses
// in software, which then go by other names.

#ifndef BIPLANC_RUNTIME_BUSES_SOFTWARE_H
#define BIPLANC_RUNTIME_BUSES_SOFTWARE_H

#include "firmware/firmware.h"

#ifdef BP_RP2040
#define IN_SOFTWARE(name) software_##name
void software_i2c_open(uint32_t hz);
bool software_i2c_begin(uint8_t address, bool reading);
bool software_i2c_put(uint8_t byte);
int16_t software_i2c_get(bool is_last);
bool software_i2c_end(void);
void software_spi_open(uint32_t hz, uint8_t mode);
uint8_t software_spi_exchange(uint8_t byte);
#else
#define IN_SOFTWARE(name) hal_##name
#endif

#endif
