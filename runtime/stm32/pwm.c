// PWM at about 1 kHz. An output is its timer's number, from 1 to 4, times four,
// plus its channel from 0.

#include "stm32/stm32.h"

// The pins that their timers have.
static uint16_t pulsed[5];

void start_timer(uint8_t timer) {
  if (timer == 1 || timer == 8)
    enable_clock(&RCC_APB2ENR, timer == 1 ? APB2_TIM1 : APB2_PULSE_TIMER);
  else
    enable_clock(&RCC_APB1ENR, 1 << (timer - 2));
  if (TIM_CR1(timer))
    return;
  // A duty of 255 is past the count's top, and so keeps the pin high.
  TIM_ARR(timer) = TIM_LAP - 1;
  TIM_PSC(timer) = timer_hz(timer) / (TIM_LAP * 1000) - 1;
  TIM_EGR(timer) = 1;
  if (timer == 1)
    TIM_BDTR(timer) = TIM_MOE;
  TIM_CR1(timer) = 1;
}

void hal_pwm_write(bp_pin pin, uint8_t output, uint8_t duty) {
  uint8_t timer = output / 4, channel = output % 4;
  uint8_t before = hal_hold();
  start_timer(timer);
  TIM_CCR(timer, channel) = duty;
  set_field(&TIM_CCMR(timer, channel / 2), channel % 2, 8,
            TIM_PWM_WITH_PRELOAD);
  TIM_CCER(timer) |= 1 << 4 * channel;
  give_pin_to_device(pin, timer <= 2 ? 1 : 2);
  pulsed[pin / 16] |= 1 << pin % 16;
  hal_release(before);
}

void hal_pwm_stop(bp_pin pin, uint8_t output) {
  (void)output;
  uint8_t before = hal_hold();
  if (pulsed[pin / 16] >> pin % 16 & 1)
    set_pin_mode(pin, HAL_OUTPUT);
  pulsed[pin / 16] &= ~(1 << pin % 16);
  hal_release(before);
}

bool pwm_outlast_halt(void) { return false; }
