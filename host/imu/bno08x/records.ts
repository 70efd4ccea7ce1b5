import { hex, invalid } from "../../checks.js";
import { BRIDGE_WORDS, BridgeCall } from "../../generated/modules.js";
import type { Driver, Outcome } from "../bridge.js";

export function readWords({ core, address, count }: Outcome): number[] {
  return Array.from({ length: count }, (_, index) => core.uint32(address + 4 * index));
}

export function checkWords(words: readonly number[]): void {
  if (words.length > BRIDGE_WORDS) throw invalid(`a record holds at most ${BRIDGE_WORDS} words`);
  const index = words.findIndex(
    (word) => !Number.isInteger(word) || word < -(2 ** 31) || word >= 2 ** 32,
  );
  if (index >= 0)
    throw invalid(`word ${index} of the record, ${words[index]}, is no 32-bit integer`);
}

function named(record: number): string {
  if (!Number.isInteger(record) || record < 0 || record > 0xffff)
    throw invalid(`${record} is no record number`);
  return `record ${hex(record, 4)}`;
}

/** The device's flash, as records of 32-bit words. A change takes effect at its next reset. */
export class FlashRecords {
  /** @internal */
  constructor(private readonly bridge: Driver) {}

  /** An empty record, for which the device uses its defaults, reads as no words. */
  async read(record: number): Promise<number[]> {
    return this.bridge.request({
      action: `read ${named(record)}`,
      call: BridgeCall.ReadRecord,
      values: [record],
      read: readWords,
    });
  }

  async write(record: number, words: readonly number[]): Promise<void> {
    checkWords(words);
    return this.bridge.request({
      action: `write ${named(record)}`,
      call: BridgeCall.WriteRecord,
      values: [record, words.length],
      words,
    });
  }

  async erase(record: number): Promise<void> {
    return this.bridge.request({
      action: `erase ${named(record)}`,
      call: BridgeCall.EraseRecord,
      values: [record],
    });
  }
}
