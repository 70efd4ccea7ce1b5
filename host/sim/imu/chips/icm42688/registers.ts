export const DEVICE_CONFIG = 0x11;
export const DRIVE_CONFIG = 0x13;
export const INT_CONFIG = 0x14;
export const FIFO_CONFIG = 0x16;
export const TEMP_DATA = 0x1d;
export const GYRO_DATA = 0x25;
export const INT_STATUS = 0x2d;
export const FIFO_COUNT = 0x2e;
export const FIFO_DATA = 0x30;
export const SIGNAL_PATH_RESET = 0x4b;
export const INTF_CONFIG0 = 0x4c;
export const INTF_CONFIG1 = 0x4d;
export const PWR_MGMT0 = 0x4e;
export const GYRO_CONFIG0 = 0x4f;
export const ACCEL_CONFIG0 = 0x50;
export const GYRO_ACCEL_CONFIG0 = 0x52;
export const TMST_CONFIG = 0x54;
export const FIFO_CONFIG1 = 0x5f;
export const WATERMARK = 0x60;
export const INT_CONFIG1 = 0x64;
export const INT_SOURCE0 = 0x65;
export const SELF_TEST_CONFIG = 0x70;
export const WHO_AM_I = 0x75;
export const REG_BANK_SEL = 0x76;

export const BANK_SIZE = 128;
export const GYRO_TEST_CODES = BANK_SIZE + 0x5f;
export const INTF_CONFIG4 = BANK_SIZE + 0x7a;
export const INTF_CONFIG6 = BANK_SIZE + 0x7c;
export const ACCEL_TEST_CODES = 2 * BANK_SIZE + 0x3b;

// The bits of INT_STATUS and INT_SOURCE0.
export const RESET_DONE = 0x10;
export const DATA_READY = 0x08;
export const AT_WATERMARK = 0x04;
export const FIFO_FULL = 0x02;

/** What a 16-bit output holds in place of a reading. */
export const NO_SAMPLE = -32768;
