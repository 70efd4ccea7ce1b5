// Firmware that runs in real time, on simulated parts or with a real IMU.

import { RealClock, Status, TickworkError, type UartPort } from "../../../host/browser/index.js";
import { type Input, reasonOf, type Reporter, type Setup, type Update } from "../messages.js";
import { Bench } from "./bench.js";
import { buildRig } from "./boards/rig.js";
import type { Card } from "./card/card.js";
import { LastMinute } from "./last-minute.js";

const RVC_BAUD_RATE = 115_200;

export class LiveRun {
  private hasPortFailed = false;

  /** The board is the tracker's if there is a `card`. `uart` has a real BNO08x on it. */
  static async start(
    setup: Setup,
    card: Card | null,
    uart: UartPort | null,
    report: Reporter,
  ): Promise<LiveRun> {
    const isRvc = setup.imu.kind === "serial" && setup.imu.isRvc;
    const clock = new RealClock();
    const rig = await buildRig(setup, {
      clock,
      isTracker: card !== null,
      card: card?.forFirmware() ?? null,
      imu: uart && { uart, rvc: isRvc },
    });
    const recording = new LastMinute();
    const bench = new Bench(setup.firmware, rig, {
      clock,
      tapsImu: uart === null,
      record: recording.record,
      onPrint: (line) => card?.notePrinted(line),
      onDeviceError: (error, device) => uart && device === "imu" && run.notePortError(error),
    });
    const run: LiveRun = new LiveRun(bench, card, recording, report);
    if (uart) {
      // In RVC mode the device speaks unasked, and is plotted even if the firmware has no use for it.
      const { imuWire, wiretap } = bench.probes;
      imuWire.protocol = isRvc ? "uart-rvc" : "uart-shtp";
      wiretap.uses.imu = true;
      uart.listen((bytes) => imuWire.serial(bytes));
      if (isRvc) await uart.configure?.({ baudRate: RVC_BAUD_RATE });
    }
    void bench.run().then(() => card?.closeTracks());
    return run;
  }

  private constructor(
    private readonly bench: Bench,
    private readonly card: Card | null,
    readonly recording: LastMinute,
    private readonly report: Reporter,
  ) {}

  takeUpdate(): Update {
    const update = this.bench.takeUpdate(this.bench.firmware.nowUs(), this.card?.settings);
    if (this.hasPortFailed && update.readings.some(({ values }) => values.length > 1)) {
      this.hasPortFailed = false;
      this.report({ kind: "problem", topic: "port", message: null });
    }
    return update;
  }

  act(input: Input): void {
    this.bench.act(input);
    if (input.kind === "fault" && input.fault.part === "card") this.card?.inject(input.fault.kind);
  }

  /** The page itself hears when the port is unplugged. */
  private notePortError(error: unknown): void {
    const isUnplugged = error instanceof TickworkError && error.status === Status.Disconnected;
    if (isUnplugged || this.hasPortFailed) return;
    this.hasPortFailed = true;
    const message = `The serial port has failed: ${reasonOf(error)}`;
    this.report({ kind: "problem", topic: "port", message });
  }
}
