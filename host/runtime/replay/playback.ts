// Reads a recording, finds its firmware, and plays it as far as it is asked to.

import { invalid } from "../../checks.js";
import { FirmwareFault, messageOf, TickworkError } from "../../errors.js";
import { type FirmwareMap, parseMap } from "../../formats/firmware-map.js";
import { type Entry, Tag } from "../../formats/recording/format.js";
import { type ByteSource, readRecording } from "../../formats/recording/reader.js";
import { Status } from "../../generated/base.js";
import { completeFault } from "../places/fault.js";
import { OutOfEntries, type Player } from "./player.js";

/** A module, with its map if that is at hand. */
export interface MappedFirmware {
  wasm: Uint8Array;
  map?: FirmwareMap;
}

export interface PlaybackOptions {
  /** For a recording that holds only the SHA-256 of its firmware, as those of the C host do. */
  findFirmware?: (sha256: Uint8Array) => Promise<MappedFirmware | undefined>;
  /** For a recording that holds no map. */
  map?: FirmwareMap;
  /** Awaited between blocks of the recording, so that a slow reader of the output can keep up. */
  pace?: () => Promise<void>;
  /** Hears of whatever makes the replay less than it seems. */
  onWarning?: (message: string) => void;
}

const hexOf = (bytes: Uint8Array) =>
  Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");

async function findByHash(
  sha256: Uint8Array,
  { findFirmware }: PlaybackOptions,
): Promise<MappedFirmware> {
  const found = await findFirmware?.(sha256);
  const wanted = hexOf(sha256);
  if (found === undefined) {
    const message = `the recording does not hold its firmware: give the .wasm whose SHA-256 is ${wanted}, with --firmware`;
    throw new TickworkError(Status.NotFound, message);
  }
  const given = hexOf(
    new Uint8Array(await crypto.subtle.digest("SHA-256", found.wasm as Uint8Array<ArrayBuffer>)),
  );
  if (given === wanted) return found;
  throw invalid(
    `the recording was made by another firmware: its SHA-256 is ${wanted}, and this one's is ${given}`,
  );
}

export class Playback {
  /** Where it begins, if the start of the run has not been kept. */
  checkpointUs: number | undefined;
  ending: Extract<Entry, { tag: Tag.End }> | undefined;
  player: Player | undefined;
  private readonly blocks: AsyncGenerator<Entry[]>;
  private entries: Entry[] = [];
  private position = 0;
  private firmware: MappedFirmware | undefined;
  /** The core cannot wait for the disk, so each call is played once all that it asks for is read. */
  private waiting: Entry[] = [];

  /** `prepare` makes the player, and `begin` is called once it has its first state. */
  constructor(
    source: ByteSource,
    private readonly options: PlaybackOptions,
    private readonly prepare: (firmware: MappedFirmware) => Player | Promise<Player>,
    private readonly begin?: () => void,
  ) {
    this.blocks = readRecording(source);
  }

  /** Plays all that happened up to `timeUs`. Returns false at the end, and throws the recorded fault. */
  async playUntil(timeUs: number): Promise<boolean> {
    for (;;) {
      const entry = this.entries[this.position];
      if (entry === undefined) {
        await this.options.pace?.();
        const block = await this.blocks.next();
        if (block.done) return this.finish();
        [this.entries, this.position] = [block.value, 0];
        continue;
      }
      if (entry.tag === Tag.Export || entry.tag === Tag.Checkpoint) {
        const player = this.player ?? (await this.start(entry));
        player.play(this.waiting);
        this.waiting = [];
        if (
          entry.tag === Tag.Export &&
          entry.name === "tickwork_tick" &&
          (entry.values[0] ?? 0) > timeUs
        )
          return true;
      }
      this.position++;
      if (entry.tag === Tag.FirmwareHash)
        this.firmware = await findByHash(entry.sha256, this.options);
      else this.take(entry);
    }
  }

  async close(): Promise<void> {
    this.player?.outputs.flush();
    await this.blocks.return(undefined);
  }

  private take(entry: Entry): void {
    if (entry.tag === Tag.Firmware) this.firmware = { wasm: entry.wasm };
    else if (entry.tag === Tag.Map) this.takeMap(entry.text);
    else if (entry.tag === Tag.End) this.ending = entry;
    else if (entry.tag !== Tag.Checkpoint) this.waiting.push(entry);
  }

  /** The run can be repeated without it. */
  private takeMap(text: string): void {
    try {
      if (this.firmware) this.firmware.map = parseMap(text);
    } catch (error) {
      this.options.onWarning?.(`${messageOf(error)}, so there are no source lines`);
    }
  }

  private async start(first?: Entry): Promise<Player> {
    if (this.firmware === undefined)
      throw invalid("the recording was cut off before the run began");
    const { wasm, map = this.options.map } = this.firmware;
    const player = (this.player = await this.prepare({ wasm, map }));
    if (first?.tag === Tag.Checkpoint) {
      this.checkpointUs = first.timeUs;
      player.load(first);
    }
    this.begin?.();
    return player;
  }

  private async finish(): Promise<false> {
    const player = this.player ?? (await this.start());
    try {
      player.play(this.waiting.splice(0));
    } catch (error) {
      if (!(error instanceof OutOfEntries)) throw error;
    }
    const { status = Status.Ok, message = "" } = this.ending ?? {};
    if (status === Status.Ok) return false;
    // Only the host can tell that nothing will ever wake a task.
    if (status !== Status.Deadlock) throw new TickworkError(status, message || undefined);
    const fault = new FirmwareFault(status, message, null);
    completeFault(player.core, fault);
    throw fault;
  }
}
