// The runs from which the stored files were made. `tickwork` is the library of any version.

function boardOn(clock, settings) {
  const never = () => () => undefined;
  const at = (timeUs, event) => (listener) => {
    if (clock.nowUs() < timeUs) clock.at(timeUs, () => listener(...event));
    return () => undefined;
  };
  const frame = { id: 0x120, isExtended: false, isRemote: false, data: Uint8Array.of(1, 2) };
  const transfer = async (_address, _write, count) => {
    await clock.sleep(400);
    return new Uint8Array(count).fill(7);
  };
  return {
    settings,
    i2c: { bus: { transfer } },
    pins: { button: { watch: at(1000, [true]) } },
    can: { can: { send: never, listen: at(6000, [frame, 5900]) } },
    uart: { port: { write: never, listen: at(9000, [Uint8Array.of(65, 66)]) } },
    storage: { card: { size: () => null, remove: () => undefined, list: () => [] } },
  };
}

function load(tickwork, wasm, settings, record) {
  const clock = new tickwork.VirtualClock();
  const seen = { lines: [], trace: [] };
  const firmware = new tickwork.Firmware(wasm, {
    clock,
    board: boardOn(clock, settings),
    record,
    onPrint: (line) => seen.lines.push(line),
    onTrace: (event) => seen.trace.push(event),
  });
  return { firmware, seen };
}

export const describeFault = ({ name, message, status, task }) => ({ name, message, status, task });

/** With a host task, up to a division by zero. */
export async function runToFault(tickwork, wasm, record) {
  const { firmware, seen } = load(tickwork, wasm, { fails: true }, record);
  firmware.spawn("client", 1, async (task) => {
    await task.delay(12_000);
    await task.send("requests", 42);
  });
  await firmware.run(1500);
  const tasks = firmware.tasks();
  return { ...seen, tasks, fault: await firmware.run().catch(describeFault) };
}

export async function takeSnapshot(tickwork, wasm) {
  const { firmware } = load(tickwork, wasm, {});
  await firmware.run(21_000);
  return firmware.snapshot();
}

export async function runFromSnapshot(tickwork, wasm, snapshot) {
  const { firmware, seen } = load(tickwork, wasm, {});
  firmware.restore(snapshot);
  const tasks = firmware.tasks();
  await firmware.run();
  return { ...seen, tasks };
}
