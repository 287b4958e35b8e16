// The view of each kind of part in lib/Bench/Kinds.def.

import { button } from './button';
import { buzzer } from './buzzer';
import { encoder } from './encoder';
import { keypad } from './keypad';
import { knob } from './knob';
import { lamps } from './lamps';
import { lcd } from './lcd';
import { led } from './led';
import { oled } from './oled';
import { pixels } from './pixels';
import { remote } from './remote';
import { dht, module, mpu6050, sonar } from './sensors';
import { servo } from './servo';
import { stepper } from './stepper';
import type { View } from './view';

export const views: Record<string, View> = {
  led,
  button,
  knob,
  encoder,
  keypad,
  keypad3x4: keypad,
  remote,
  servo,
  buzzer,
  stepper,
  'hc-sr04': sonar,
  dht22: dht,
  dht11: dht,
  ds18b20: module,
  bme280: module,
  mpu6050,
  mma8653: module,
  lsm303agr: module,
  ds3231: module,
  gps: module,
  ws2812: pixels,
  lcd1602: lcd,
  lcd2004: lcd,
  ssd1306: oled,
  max7219: lamps,
  matrix: lamps,
};
