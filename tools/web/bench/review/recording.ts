// A recording, replayed under the same probes as a live run.

import { FirmwareFault } from "../../../../host/browser/index.js";
import { loadProgram } from "../../../../host/runtime/core.js";
import { Playback } from "../../../../host/runtime/replay/playback.js";
import { Player } from "../../../../host/runtime/replay/player.js";
import { reasonOf, type Reporter, type Update } from "../../messages.js";
import { Probes } from "../probes/probes.js";
import { type Pass, Review } from "./review.js";

class RecordingPass implements Pass {
  readonly playback: Playback;
  /** What ended it, if that was a fault or damage to the file. */
  error: unknown;
  private isOver = false;
  readonly probes: Probes = new Probes({
    core: () => this.player.core,
    nowUs: () => this.player.timeUs,
  });

  constructor(bytes: Uint8Array) {
    const { probes } = this;
    this.playback = new Playback(bytes, {}, ({ wasm, map }) => {
      const player = new Player(loadProgram(wasm, map), probes.outputs);
      player.onlooker = {
        importReturned: (name, values, result) =>
          probes.wiretap.importReturned(name, values, result),
        exportCalled: (name) => name === "tickwork_start" && (probes.startUs = player.timeUs),
      };
      return player;
    });
  }

  get player(): Player {
    if (this.playback.player === undefined) throw this.error;
    return this.playback.player;
  }

  async runUntil(timeUs: number): Promise<void> {
    if (this.isOver) return;
    try {
      this.isOver = !(await this.playback.playUntil(timeUs));
    } catch (error) {
      this.isOver = true;
      this.probes.end((this.error = error));
    }
  }

  takeUpdate(timeUs: number): Update {
    return this.probes.take(timeUs, "As recorded");
  }

  stop(): void {
    void this.playback.close();
  }
}

/** Plays it through once, since only that tells how long it is. */
export async function reviewRecording(bytes: Uint8Array, report: Reporter): Promise<Review> {
  const whole = new RecordingPass(bytes);
  await whole.runUntil(Infinity);
  const { player, playback, probes, error } = whole;
  if (error !== undefined && playback.ending === undefined && !(error instanceof FirmwareFault)) {
    const message = `The recording stops early: ${reasonOf(error)}.`;
    report({ kind: "problem", topic: "replay", message });
  }
  const reel = { startUs: playback.checkpointUs ?? probes.startUs, endUs: player.timeUs };
  return new Review({ ...reel, originUs: 0 }, () => Promise.resolve(new RecordingPass(bytes)));
}
