/**
 * The kinds of device that a board can have, for `boardHas` and `deviceNames`.
 * @shared
 */
export enum DeviceKind {
  I2c,
  Spi,
  Uart,
  Pin,
  Display,
  Adc,
  Dac,
  Pwm,
  Counter,
  Can,
  Storage,
  Atlas,
}
