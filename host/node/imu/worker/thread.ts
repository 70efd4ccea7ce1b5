// The worker's program: it opens the bus and runs the driver, whatever the main thread is doing.

import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { TickworkError } from "../../../errors.js";
import type { Recorder } from "../../../formats/recording/format.js";
import { Bridge } from "../../../imu/bridge.js";
import { bno08xBoard, sensorBoard } from "../../../imu/wiring.js";
import { RealClock } from "../../../time/real-clock.js";
import { wireBno08x, type WiredSensors, wireSensors } from "../wire.js";
import {
  type Answer,
  type Launch,
  type News,
  type Order,
  packError,
  type Question,
  readState,
  Shared,
} from "./messages.js";

/** Four minutes of 1 kHz. Beyond this the core's own ring overwrites the oldest, and counts them. */
const LARGEST_BACKLOG_SAMPLES = 240_000;
const CLOCK_TOLERANCE_NS = 20_000n;
const METHODS = ["transfer", "configure", "read", "write", "watch", "listen"];

const { api, options, clockOffsetUs, shared, questions } = workerData as Launch;
const port = parentPort as MessagePort;
let started: Bridge | undefined;
const send = (news: News) => port.postMessage(news);
const stateOf = ({ core }: Bridge) => readState(core, Atomics.load(shared, Shared.generation));

/** One that reads what the device's clock reads. */
function matchingClock(): RealClock {
  for (let toleranceNs = CLOCK_TOLERANCE_NS; ; toleranceNs += 1000n) {
    const beforeNs = process.hrtime.bigint();
    const clock = new RealClock({ startUs: clockOffsetUs + Number(beforeNs / 1000n) });
    if (process.hrtime.bigint() - beforeNs < toleranceNs) return clock;
  }
}

async function finish(wired: WiredSensors | undefined, error: unknown, bridge?: Bridge) {
  await wired?.close().catch((failure: unknown) => (error ??= failure));
  send({ kind: "finished", error: packError(error), state: bridge && stateOf(bridge) });
}

function startBridge(wired: WiredSensors, clock: RealClock, order: Order & { kind: "start" }) {
  const release = clock.keepRunning();
  const record: Recorder = (...piece) => send({ kind: "record", piece });
  return new Bridge(
    {
      wasm: order.wasm,
      board: (api === "bno08x" ? bno08xBoard : sensorBoard)(wired.wiring),
      // The main thread puts it into words.
      explain: (_action, status, busError) => new TickworkError(status, "", { cause: busError }),
    },
    {
      clock,
      onTrace: order.traces ? (event) => send({ kind: "trace", event }) : undefined,
      record: order.records
        ? Object.assign(record, { checkpointEveryUs: order.checkpointEveryUs })
        : undefined,
    },
    {
      ran: () => Atomics.add(shared, Shared.generation, 1),
      wantsSamples: () => Atomics.load(shared, Shared.backlog) < LARGEST_BACKLOG_SAMPLES,
      samples(batch) {
        Atomics.add(shared, Shared.backlog, batch.length);
        send({ kind: "samples", records: batch.copyRecords() });
      },
      event: (event) => send({ kind: "event", event }),
      finished: (error) => void setImmediate(() => (release(), void finish(wired, error, started))),
    },
  );
}

function obey(order: Order, wired: WiredSensors, clock: RealClock): void {
  const bridge = started;
  if (order.kind === "start") {
    try {
      started = startBridge(wired, clock, order);
    } catch (error) {
      void finish(wired, error);
    }
  } else if (bridge === undefined) {
    if (order.kind === "close") void finish(wired, undefined);
  } else if (order.kind === "close") {
    bridge.close();
  } else {
    const reply = (status: number, busError?: unknown) =>
      send({ kind: "reply", status, busError: packError(busError), state: stateOf(bridge) });
    bridge.request({ ...order.request, read: ({ status }) => reply(status) }).catch(
      // One that the closing cut short is failed by the main thread.
      (error: TickworkError) => bridge.isOpen && reply(error.status, error.cause),
    );
  }
}

function answer({ name, value = 0 }: Question): void {
  if (started) {
    const result = name === undefined ? 0 : started.call(name, value);
    questions.postMessage({ result, state: stateOf(started) } satisfies Answer);
  }
  Atomics.add(shared, Shared.answers, 1);
  Atomics.notify(shared, Shared.answers);
}

async function serve(): Promise<void> {
  const clock = matchingClock();
  const wired = await (api === "bno08x"
    ? wireBno08x({ ...options, bus: options.bus as string, clock })
    : wireSensors({ ...options, clock }));
  const settings: Record<string, unknown> = {};
  const tables: Record<string, string[]> = {};
  for (const [name, part] of Object.entries(wired.wiring) as [string, Record<string, unknown>][]) {
    const methods = METHODS.filter((method) => typeof part?.[method] === "function");
    if (methods.length > 0) tables[name] = methods;
    else settings[name] = part;
  }
  port.on("message", (order: Order) => obey(order, wired, clock));
  questions.on("message", answer);
  send({ kind: "wired", settings, tables });
}

serve().catch((error) => finish(undefined, error));
