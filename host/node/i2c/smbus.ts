// The transfers that a controller with only SMBus can make, such as the one on a PC's main board.
// Numbers are from linux/i2c.h and linux/i2c-dev.h.

import type { Libc } from "../system/libc.js";

const I2C_SMBUS = 0x0720;
const LONGEST_BLOCK_BYTES = 32;
/** The kernel's union: a length, a block and a check byte. */
const DATA_BYTES = LONGEST_BLOCK_BYTES + 2;
const REQUEST = { isRead: 0, command: 1, protocol: 4, data: 8, sizeBytes: 16 };

/** The number of each, and its bits among a controller's abilities. */
const QUICK = { number: 0, canRead: 0, canWrite: 0x0001_0000 };
const BYTE = { number: 1, canRead: 0x0002_0000, canWrite: 0x0004_0000 };
const BYTE_DATA = { number: 2, canRead: 0x0008_0000, canWrite: 0x0010_0000 };
const WORD_DATA = { number: 3, canRead: 0x0020_0000, canWrite: 0x0040_0000 };
const I2C_BLOCK = { number: 8, canRead: 0x0400_0000, canWrite: 0x0800_0000 };

export type Protocol = typeof QUICK;

function protocolsFor(writeLength: number, readLength: number): Protocol[] {
  if (writeLength + readLength <= 1) return [writeLength + readLength === 0 ? QUICK : BYTE];
  if (readLength > 0 && writeLength !== 1) return [];
  const dataBytes = readLength || writeLength - 1;
  if (dataBytes > LONGEST_BLOCK_BYTES) return [];
  return [...(dataBytes === 1 ? [BYTE_DATA] : dataBytes === 2 ? [WORD_DATA] : []), I2C_BLOCK];
}

/** The one, among those that a controller has, that puts just these bytes on the wire. */
export function findProtocol(
  abilities: number,
  writeLength: number,
  readLength: number,
): Protocol | undefined {
  return protocolsFor(writeLength, readLength).find(
    ({ canRead, canWrite }) => abilities & (readLength > 0 ? canRead : canWrite),
  );
}

export async function smbusTransfer(
  libc: Libc,
  descriptor: number,
  protocol: Protocol,
  write: Uint8Array,
  readLength: number,
): Promise<Uint8Array> {
  const block = Buffer.alloc(REQUEST.sizeBytes + DATA_BYTES);
  block[REQUEST.isRead] = readLength > 0 ? 1 : 0;
  block[REQUEST.command] = write[0] ?? 0;
  block.writeUInt32LE(protocol.number, REQUEST.protocol);
  libc.point(block, REQUEST.data, REQUEST.sizeBytes);
  let dataAt = REQUEST.sizeBytes;
  if (protocol === I2C_BLOCK) block[dataAt++] = readLength || write.length - 1;
  block.set(write.subarray(1), dataAt);
  await libc.ioctlOffThread(descriptor, I2C_SMBUS, block);
  const isCutShort = protocol === I2C_BLOCK && (block[REQUEST.sizeBytes] as number) < readLength;
  const length = isCutShort ? (block[REQUEST.sizeBytes] as number) : readLength;
  return new Uint8Array(block.subarray(dataAt, dataAt + length));
}
