// The registers of the two I2C controllers and the two for SPI.

#ifndef BIPLANC_RUNTIME_RP2040_BUS_REGISTERS_H
#define BIPLANC_RUNTIME_RP2040_BUS_REGISTERS_H

#include "rp2040/rp2040.h"

enum { RESET_I2C0 = 1 << 3, RESET_SPI0 = 1 << 16 };
enum { FUNCTION_SPI = 1, FUNCTION_I2C = 3 };

#define SIO_GPIO_OE REGISTER(0xD0000020)

#define I2C_CON(n) REGISTER(0x40044000 + 0x4000 * (n))
#define I2C_TAR(n) REGISTER(0x40044004 + 0x4000 * (n))
#define I2C_DATA_CMD(n) REGISTER(0x40044010 + 0x4000 * (n))
#define I2C_FS_SCL_HCNT(n) REGISTER(0x4004401C + 0x4000 * (n))
#define I2C_FS_SCL_LCNT(n) REGISTER(0x40044020 + 0x4000 * (n))
#define I2C_RAW_INTR_STAT(n) REGISTER(0x40044034 + 0x4000 * (n))
#define I2C_ENABLE(n) REGISTER(0x4004406C + 0x4000 * (n))
#define I2C_STATUS(n) REGISTER(0x40044070 + 0x4000 * (n))
#define I2C_SDA_HOLD(n) REGISTER(0x4004407C + 0x4000 * (n))
enum {
  I2C_MASTER_MODE = 1,
  I2C_SPEED_FAST = 2 << 1,
  I2C_RESTART_EN = 1 << 5,
  I2C_SLAVE_DISABLE = 1 << 6,
};
enum { I2C_CMD_READ = 1 << 8, I2C_STOP = 1 << 9, I2C_RESTART = 1 << 10 };
enum { I2C_TX_ABRT = 1 << 6, I2C_STOP_DET = 1 << 9 };
enum { I2C_ENABLE_ENABLED = 1 };
enum { I2C_TFE = 1 << 2, I2C_RFNE = 1 << 3 };

#define SPI_CR0(n) REGISTER(0x4003C000 + 0x4000 * (n))
#define SPI_CR1(n) REGISTER(0x4003C004 + 0x4000 * (n))
#define SPI_DR(n) REGISTER(0x4003C008 + 0x4000 * (n))
#define SPI_SR(n) REGISTER(0x4003C00C + 0x4000 * (n))
#define SPI_CPSR(n) REGISTER(0x4003C010 + 0x4000 * (n))
enum { SPI_DSS_SHIFT = 0, SPI_SPO = 1 << 6, SPI_SPH = 1 << 7 };
enum { SPI_SCR_SHIFT = 8 };
enum { SPI_SSE = 1 << 1 };
enum { SPI_RNE = 1 << 2, SPI_BSY = 1 << 4 };

#endif
