// Usage: models lcd|oled|clock < TRAFFIC
//
// Replays I2C traffic into one of simavr's parts, and prints what that makes of
// it. Each line of the traffic is one of sigrok's, with its time in
// microseconds.

#include <stdio.h>
#include <string.h>

#include <sim_avr.h>

#include <avr_twi.h>
#include <parts/ds1338_virt.h>
#include <parts/hd44780.h>
#include <parts/ssd1306_virt.h>

// It only keeps the parts' time, at a cycle each microsecond.
static avr_t *chip;
static hd44780_t lcd;
static ssd1306_t oled;
static ds1338_virt_t rtc;

static void run_until(avr_cycle_count_t microseconds) {
  for (; chip->cycle < microseconds; ++chip->cycle)
    avr_cycle_timer_process(chip);
}

// As the usual backpack has a PCF8574's pins.
static void write_backpack(unsigned byte) {
  static const int lines[] = {
      IRQ_HD44780_RS, IRQ_HD44780_RW, IRQ_HD44780_E,  -1,
      IRQ_HD44780_D4, IRQ_HD44780_D5, IRQ_HD44780_D6, IRQ_HD44780_D7};
  for (int bit = 0; bit < 8; ++bit)
    if (lines[bit] >= 0)
      avr_raise_irq(lcd.irq + lines[bit], byte >> bit & 1);
}

static void print_answer(avr_irq_t *line, uint32_t value, void *unused) {
  avr_twi_msg_irq_t message = {.u.v = value};
  if (message.u.twi.msg & TWI_COND_READ)
    printf("= %02X\n", message.u.twi.data);
}

static void print_lcd(void) {
  enum { SECOND_LINE = 0x40 };
  printf("= on %d, two lines %d, cursor %d\n",
         hd44780_get_flag(&lcd, HD44780_FLAG_D),
         hd44780_get_flag(&lcd, HD44780_FLAG_N),
         hd44780_get_flag(&lcd, HD44780_FLAG_C));
  printf("= |%.16s|\n= |%.16s|\n", lcd.vram, lcd.vram + SECOND_LINE);
}

static void print_oled(void) {
  printf("= on %d, inverted %d, turned %d %d\n",
         ssd1306_get_flag(&oled, SSD1306_FLAG_DISPLAY_ON),
         ssd1306_get_flag(&oled, SSD1306_FLAG_DISPLAY_INVERTED),
         !ssd1306_get_flag(&oled, SSD1306_FLAG_SEGMENT_REMAP_0),
         !ssd1306_get_flag(&oled, SSD1306_FLAG_COM_SCAN_NORMAL));
  for (int y = 0; y < oled.rows; ++y) {
    printf("= ");
    for (int x = 0; x < oled.columns; ++x)
      putchar(oled.vram[y / 8][x] >> y % 8 & 1 ? '#' : '.');
    putchar('\n');
  }
}

// With no bus, the bytes go to the LCD's backpack.
static void replay(avr_irq_t *bus) {
  unsigned long time;
  unsigned address = 0, byte;
  char event[80];
  while (scanf("%lu-%*u %*s %79[^\n]", &time, event) == 2) {
    run_until(time);
    int message = 0;
    if (sscanf(event, "Address %*s %x", &byte) == 1) {
      address = byte << 1 | (strstr(event, "read") != NULL);
      message = TWI_COND_START;
    } else if (sscanf(event, "Data write: %x", &byte) == 1) {
      message = TWI_COND_WRITE;
    } else if (strstr(event, "Data read")) {
      message = TWI_COND_READ;
    } else if (!strcmp(event, "Stop")) {
      message = TWI_COND_STOP;
    }
    if (bus && message)
      avr_raise_irq(bus, avr_twi_irq_msg(message, address, byte));
    else if (message == TWI_COND_WRITE)
      write_backpack(byte);
    // It counts in 8 bits, and would take every 256th byte for a control byte.
    if (oled.twi_index > 1)
      oled.twi_index = 1;
  }
}

int main(int count, char **words) {
  if (count != 2)
    return 2;
  chip = avr_make_mcu_by_name("atmega328p");
  avr_init(chip);
  chip->frequency = 1000000;
  if (!strcmp(words[1], "lcd")) {
    hd44780_init(chip, &lcd, 16, 2);
    // The real one starts with 8 bits, and this one with 4.
    hd44780_set_flag(&lcd, HD44780_FLAG_D_L, 1);
    replay(NULL);
    print_lcd();
  } else if (!strcmp(words[1], "oled")) {
    ssd1306_init(chip, &oled, 128, 64);
    avr_raise_irq(oled.irq + IRQ_SSD1306_RESET, 1);
    avr_raise_irq(oled.irq + IRQ_SSD1306_RESET, 0);
    replay(oled.irq + IRQ_SSD1306_TWI_OUT);
    print_oled();
  } else {
    ds1338_virt_init(chip, &rtc);
    avr_irq_register_notify(rtc.irq + TWI_IRQ_INPUT, print_answer, NULL);
    replay(rtc.irq + TWI_IRQ_OUTPUT);
  }
}
