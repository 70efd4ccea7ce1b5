import type { Storage } from "../../board/board.js";
import {
  checkByteCounts,
  checkFileName,
  checkWriteOffset,
  missingFile,
} from "../../board/storage-rules.js";
import { describeStatus, TickworkError } from "../../errors.js";
import { Status } from "../../generated/base.js";
import { noOthers, refuse, whole } from "../checks.js";

/** The size and first contents of a `SimulatedStorage`. */
export interface SimulatedStorageOptions {
  /** For the contents of all files together. The default is no limit. */
  capacityBytes?: number;
  /** What is there at first. Text is stored as UTF-8. */
  files?: Record<string, Uint8Array | string>;
}

interface StoredFile {
  /** Longer than the file, so that adding to one does not copy it each time. */
  room: Uint8Array;
  size: number;
}

/** A card in memory, which can fill up, fail, or lose its power after any byte. */
export class SimulatedStorage implements Storage {
  /** While this is set, every call fails with it. */
  failure: Status | null = null;
  private readonly stored = new Map<string, StoredFile>();
  private capacity = Infinity;
  private steps = 0;
  private lastStep = Infinity;
  private isCut = false;

  constructor({ capacityBytes = Infinity, files = {}, ...others }: SimulatedStorageOptions = {}) {
    noOthers(others);
    this.capacityBytes = capacityBytes;
    for (const [name, content] of Object.entries(files)) {
      if (typeof content !== "string" && !(content instanceof Uint8Array))
        refuse(`files.${name}`, "text or bytes", content);
      const room =
        typeof content === "string" ? new TextEncoder().encode(content) : new Uint8Array(content);
      this.stored.set(checkFileName(name), { room, size: room.length });
    }
  }

  /** It may be set below `usedBytes`: nothing is lost, but no file can grow. */
  get capacityBytes(): number {
    return this.capacity;
  }

  set capacityBytes(bytes: number) {
    this.capacity = bytes === Infinity ? bytes : whole("capacityBytes", bytes);
  }

  get usedBytes(): number {
    return [...this.stored.values()].reduce((sum, file) => sum + file.size, 0);
  }

  /** Each byte written so far is a step, and so is making, shortening, renaming or removing a file. */
  get stepCount(): number {
    return this.steps;
  }

  /** Allows this many more steps. From the next one on, every call fails with `Disconnected`. */
  cutPowerAfter(steps: number): void {
    this.lastStep = this.steps + whole("steps", steps);
  }

  restorePower(): void {
    this.lastStep = Infinity;
    this.isCut = false;
  }

  /** A copy of every file, by name, whatever state the card is in. */
  files(): Map<string, Uint8Array> {
    const entries = [...this.stored].sort(([one], [other]) => (one < other ? -1 : 1));
    return new Map(entries.map(([name, { room, size }]) => [name, room.slice(0, size)]));
  }

  list(): string[] {
    this.checkWorking();
    return [...this.stored.keys()];
  }

  size(name: string): number | null {
    return this.find(name)?.size ?? null;
  }

  read(name: string, offset: number, count: number): Uint8Array {
    checkByteCounts({ offset, count });
    const { room, size } = this.existing(name);
    return room.slice(offset, Math.min(size, offset + count));
  }

  write(name: string, offset: number, bytes: Uint8Array): void {
    checkByteCounts({ offset });
    let file = this.find(name);
    checkWriteOffset(name, offset, file?.size);
    if (file === undefined) {
      this.step();
      this.stored.set(name, (file = { room: new Uint8Array(0), size: 0 }));
    }
    const freeBytes = Math.max(0, this.capacity - this.usedBytes);
    const fitting = Math.min(bytes.length, file.size - offset + freeBytes);
    const count = this.takeSteps(fitting);
    if (offset + count > file.room.length) {
      const room = new Uint8Array(2 * (offset + count));
      room.set(file.room);
      file.room = room;
    }
    file.room.set(bytes.subarray(0, count), offset);
    file.size = Math.max(file.size, offset + count);
    this.checkWorking();
    if (count < bytes.length)
      throw new TickworkError(Status.Full, `cannot write "${name}": the simulated disk is full`);
  }

  truncate(name: string, sizeBytes: number): void {
    checkByteCounts({ sizeBytes });
    const file = this.existing(name);
    if (sizeBytes >= file.size) return;
    this.step();
    file.size = sizeBytes;
  }

  rename(name: string, to: string): void {
    checkFileName(to);
    const file = this.existing(name);
    this.step();
    this.stored.delete(name);
    this.stored.set(to, file);
  }

  remove(name: string): void {
    if (this.find(name) === undefined) return;
    this.step();
    this.stored.delete(name);
  }

  private checkWorking(): void {
    if (this.isCut) throw new TickworkError(Status.Disconnected, "the simulated disk has no power");
    if (this.failure === null) return;
    const message = `the simulated disk has failed: ${describeStatus(this.failure)}`;
    throw new TickworkError(this.failure, message);
  }

  private find(name: string): StoredFile | undefined {
    this.checkWorking();
    return this.stored.get(checkFileName(name));
  }

  private existing(name: string): StoredFile {
    const file = this.find(name);
    if (file === undefined) throw missingFile(name);
    return file;
  }

  /** Returns how many of them come before the cut. */
  private takeSteps(wanted: number): number {
    const count = Math.min(wanted, this.lastStep - this.steps);
    this.steps += count;
    this.isCut = count < wanted;
    return count;
  }

  private step(): void {
    this.takeSteps(1);
    this.checkWorking();
  }
}
