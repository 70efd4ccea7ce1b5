// Version 2 of the GPIO character device's interface, laid out as in linux/gpio.h. The structures
// are the same on 32-bit and 64-bit systems.

import type { Libc } from "../system/libc.js";

export const LineFlag = {
  input: 1 << 2,
  output: 1 << 3,
  edgeRising: 1 << 4,
  edgeFalling: 1 << 5,
  openDrain: 1 << 6,
  pullUp: 1 << 8,
  pullDown: 1 << 9,
  pullNone: 1 << 10,
} as const;

const NAME_BYTES = 32;
const CHIP_INFO = { label: 32, lineCount: 64, sizeBytes: 68 };
const LINE_INFO = { name: 0, consumer: 32, offset: 64, sizeBytes: 256 };
const VALUES = { bits: 0, mask: 8, sizeBytes: 16 };
const CONFIG = {
  flags: 0,
  attributeCount: 8,
  attributeId: 32,
  attributeValues: 40,
  attributeMask: 48,
  sizeBytes: 272,
};
const REQUEST = {
  offset: 0,
  consumer: 256,
  config: 288,
  lineCount: 560,
  eventCapacity: 564,
  descriptor: 588,
  sizeBytes: 592,
};
export const EVENT = { timeNs: 0, id: 8, sequence: 20, sizeBytes: 48 };
export const RISING_EDGE_ID = 1;
const OUTPUT_VALUES_ID = 2;
/** The most that the kernel grants. Its default of 16 would overflow in 20 ms at 400 Hz. */
export const EVENT_CAPACITY = 1024;

const READ = 2;
const READ_WRITE = 3;
const command = (direction: number, number: number, sizeBytes: number) =>
  ((direction << 30) | (sizeBytes << 16) | (0xb4 << 8) | number) >>> 0;
const GET_CHIP_INFO = command(READ, 0x01, CHIP_INFO.sizeBytes);
const GET_LINE_INFO = command(READ_WRITE, 0x05, LINE_INFO.sizeBytes);
const GET_LINE = command(READ_WRITE, 0x07, REQUEST.sizeBytes);
const SET_CONFIG = command(READ_WRITE, 0x0d, CONFIG.sizeBytes);
const GET_VALUES = command(READ_WRITE, 0x0e, VALUES.sizeBytes);
const SET_VALUES = command(READ_WRITE, 0x0f, VALUES.sizeBytes);

function nameAt(bytes: Buffer, at: number): string {
  return bytes.toString("utf8", at, at + NAME_BYTES).replace(/\0.*/s, "");
}

export function chipInfo(libc: Libc, chip: number): { label: string; lineCount: number } {
  const info = Buffer.alloc(CHIP_INFO.sizeBytes);
  libc.ioctl(chip, GET_CHIP_INFO, info);
  return {
    label: nameAt(info, CHIP_INFO.label),
    lineCount: info.readUInt32LE(CHIP_INFO.lineCount),
  };
}

export function lineInfo(
  libc: Libc,
  chip: number,
  offset: number,
): { name: string; consumer: string } {
  const info = Buffer.alloc(LINE_INFO.sizeBytes);
  info.writeUInt32LE(offset, LINE_INFO.offset);
  libc.ioctl(chip, GET_LINE_INFO, info);
  return { name: nameAt(info, LINE_INFO.name), consumer: nameAt(info, LINE_INFO.consumer) };
}

/** An output gets its direction and its level in the one step. */
function lineConfig(flags: number, high: boolean): Buffer {
  const config = Buffer.alloc(CONFIG.sizeBytes);
  config.writeUInt32LE(flags, CONFIG.flags);
  if (flags & LineFlag.output) {
    config.writeUInt32LE(1, CONFIG.attributeCount);
    config.writeUInt32LE(OUTPUT_VALUES_ID, CONFIG.attributeId);
    config.writeUInt32LE(high ? 1 : 0, CONFIG.attributeValues);
    config.writeUInt32LE(1, CONFIG.attributeMask);
  }
  return config;
}

export function configureLine(libc: Libc, line: number, flags: number, high: boolean): void {
  libc.ioctl(line, SET_CONFIG, lineConfig(flags, high));
}

/** Returns the line's descriptor. */
export function requestLine(
  libc: Libc,
  chip: number,
  offset: number,
  flags: number,
  high: boolean,
): number {
  const request = Buffer.alloc(REQUEST.sizeBytes);
  request.writeUInt32LE(offset, REQUEST.offset);
  request.writeUInt32LE(1, REQUEST.lineCount);
  request.write("tickwork", REQUEST.consumer);
  request.set(lineConfig(flags, high), REQUEST.config);
  // Only a request can set this, and an output may become an input later.
  request.writeUInt32LE(EVENT_CAPACITY, REQUEST.eventCapacity);
  libc.ioctl(chip, GET_LINE, request);
  return request.readInt32LE(REQUEST.descriptor);
}

function exchangeLevel(libc: Libc, line: number, request: number, high: boolean): boolean {
  const values = Buffer.alloc(VALUES.sizeBytes);
  values[VALUES.mask] = 1;
  values[VALUES.bits] = high ? 1 : 0;
  libc.ioctl(line, request, values);
  return values[VALUES.bits] === 1;
}

export function getLevel(libc: Libc, line: number): boolean {
  return exchangeLevel(libc, line, GET_VALUES, false);
}

export function setLevel(libc: Libc, line: number, high: boolean): void {
  exchangeLevel(libc, line, SET_VALUES, high);
}
