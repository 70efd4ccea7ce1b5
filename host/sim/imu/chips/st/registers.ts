export const FUNC_CFG_ACCESS = 0x01;
export const FIFO_CTRL1 = 0x07;
export const FIFO_CTRL2 = 0x08;
export const FIFO_CTRL3 = 0x09;
export const FIFO_CTRL4 = 0x0a;
export const COUNTER_BDR_REG1 = 0x0b;
export const INT1_CTRL = 0x0d;
export const WHO_AM_I = 0x0f;
export const CTRL1_XL = 0x10;
export const CTRL2_G = 0x11;
export const CTRL3_C = 0x12;
export const CTRL4_C = 0x13;
export const CTRL5_C = 0x14;
export const CTRL6_C = 0x15;
export const CTRL7_G = 0x16;
export const CTRL8_XL = 0x17;
export const CTRL9_XL = 0x18;
export const CTRL10_C = 0x19;
export const STATUS_REG = 0x1e;
export const OUT_TEMP = 0x20;
export const OUT_GYRO = 0x22;
export const OUT_ACCEL = 0x28;
export const FIFO_STATUS1 = 0x3a;
export const FIFO_STATUS2 = 0x3b;
export const TIMESTAMP = 0x40;
export const TAP_CFG2 = 0x58;
export const MD1_CFG = 0x5e;
export const INTERNAL_FREQ_FINE = 0x63;
export const FIFO_TAG = 0x78;
export const FIFO_LAST = 0x7e;

/** Every rate is 6667 Hz halved some times, so the one called 12.5 Hz is 13.02 Hz. */
export function periodOfCode(code: number): number {
  return code >= 1 && code <= 10 ? 150 << (10 - code) : Infinity;
}

/** The rate called 1.6 Hz. */
export const SLOWEST_PERIOD_US = 150 << 12;
