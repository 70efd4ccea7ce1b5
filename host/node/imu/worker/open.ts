import { once } from "node:events";
import { dirname, join } from "node:path";
import { MessageChannel, Worker } from "node:worker_threads";
import { invalid } from "../../../checks.js";
import type { OpenOptions } from "../../../imu/device.js";
import { openWired } from "../../../imu/open-wired.js";
import type { Clock } from "../../../time/clock.js";
import { edgeTimeConverter } from "../../gpio/edge-time.js";
import { requireHere } from "../../system/packages.js";
import { type Thread, WorkerDriver } from "./driver.js";
import { type Launch, type News, type Order, Shared, unpackError } from "./messages.js";

/** Found through the package, because a user's bundle leaves the worker's file behind. */
function threadFile(): string {
  return join(dirname(requireHere().resolve("tickwork/node")), "imu", "worker", "thread.js");
}

function launch(api: Launch["api"], given: object, clock: Clock): Thread {
  if (clock.isVirtual) throw invalid("a worker has real time only, so it takes no virtual clock");
  // The callbacks, the clock and the signal stay in this thread.
  const options = Object.fromEntries(
    Object.entries(given).filter(
      ([name, value]) => typeof value !== "function" && name !== "clock" && name !== "signal",
    ),
  );
  const shared = new Int32Array(new SharedArrayBuffer(4 * Object.keys(Shared).length));
  const { port1, port2: questions } = new MessageChannel();
  const clockOffsetUs = edgeTimeConverter(clock)(0n);
  const workerData: Launch = { api, options, clockOffsetUs, shared, questions };
  // A flag such as --input-type is for the main program, and would stop a worker's from loading.
  const worker = new Worker(threadFile(), { workerData, transferList: [questions], execArgv: [] });
  return { worker, shared, questions: port1 };
}

/** The wiring as this thread needs it, for checks and messages. Its tables are never called. */
async function awaitWiring({ worker }: Thread): Promise<object> {
  const [news] = (await once(worker, "message")) as [News];
  if (news.kind !== "wired") {
    await worker.terminate();
    throw (news.kind === "finished" && unpackError(news.error)) || invalid("the worker has failed");
  }
  const standIn = (methods: string[]) =>
    Object.fromEntries(methods.map((method) => [method, () => undefined]));
  const tables = Object.entries(news.tables).map(([name, methods]) => [name, standIn(methods)]);
  return { ...news.settings, ...(Object.fromEntries(tables) as object) };
}

export function openInWorker<Opened>(
  api: Launch["api"],
  options: OpenOptions,
  open: (wiring: object, options: OpenOptions) => Promise<Opened>,
): Promise<Opened> {
  let thread: Thread;
  let hasDriver = false;
  const wire = async (clock: Clock) => {
    thread = launch(api, options, clock);
    const close = async () => {
      // Without a driver, nothing else has told the worker to free the bus.
      if (!hasDriver) {
        thread.worker.postMessage({ kind: "close" } satisfies Order);
        await once(thread.worker, "message");
      }
      await thread.worker.terminate();
    };
    return { wiring: await awaitWiring(thread), close };
  };
  const startDriver: OpenOptions["startDriver"] = (...values) => {
    const driver = new WorkerDriver(thread, ...values);
    hasDriver = true;
    return driver;
  };
  return openWired(options, wire, (wiring, all) => open(wiring, { ...all, startDriver }));
}
