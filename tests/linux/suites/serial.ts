import { expect, it, onTestFinished } from "vitest";
import { RealClock } from "../../../host/index.js";
import { SimulatedBno08x } from "../../../host/sim/index.js";
import { eventually } from "../../host/node/support.js";

export const PORT = "/dev/ttyUSB0";
const LATENCY = "/sys/bus/usb-serial/devices/ttyUSB0/latency_timer";

let plugCount = 0;

export function usePlug(guest) {
  const { run } = guest;
  const awaitPort = (isThere) =>
    run(
      ({ fs, until }, path, isThere) => until(() => fs.existsSync(path) === isThere),
      PORT,
      isThere,
    );

  /** Plugs an adapter in, and returns the socket that is its far end. */
  async function plug() {
    guest.sockets.serial = undefined;
    guest.monitor(`chardev-add socket,id=wire${++plugCount},path=${guest.serialPath}`);
    guest.monitor(`device_add usb-serial,id=ftdi,chardev=wire${plugCount}`);
    await eventually(() => expect(guest.sockets.serial).toBeDefined());
    await awaitPort(true);
    onTestFinished(unplug);
    return guest.sockets.serial;
  }

  function unplug() {
    guest.monitor("device_del ftdi");
    return awaitPort(false);
  }

  return { plug, unplug };
}

export function serialSuite(guest) {
  const { run } = guest;
  const { plug, unplug } = usePlug(guest);

  async function plugSensor() {
    const wire = await plug();
    const clock = new RealClock();
    // QEMU's adapter keeps no pauses between bytes.
    const { uart } = new SimulatedBno08x({ clock, bus: "uart", uartByteGapUs: 0 }).wiring;
    wire.on("data", (bytes) => uart.write(bytes));
    uart.listen((bytes) => wire.writable && wire.write(bytes.slice()));
    onTestFinished(clock.keepRunning());
  }

  it("has a low latency while it is open, through a break too, and leaves the line as it was", async () => {
    await plug();
    const outcome = await run(
      async ({ openSerial, fs, shell }, path, file) => {
        const latency = () => Number(fs.readFileSync(file, "utf8"));
        // A real chip starts at 16 ms, and QEMU's at 0.
        fs.writeFileSync(file, "16");
        const latencies = [latency()];
        const port = await openSerial(path);
        latencies.push(latency());
        await port.sendBreak(1000);
        latencies.push(latency());
        await port.close();
        return {
          latencies: [...latencies, latency()],
          flags: shell(`stty -F ${path} -a`).split(/\s/),
        };
      },
      PORT,
      LATENCY,
    );
    expect(outcome.latencies).toEqual([16, 1, 1, 16]);
    expect(outcome.flags).toEqual(expect.arrayContaining(["-parmrk", "-inpck"]));
  });

  it("takes the settings that the chip has, and refuses the others", async () => {
    await plug();
    const outcomes = await run(async ({ openSerial, hold, refusal }, path) => {
      const port = await hold(openSerial(path));
      const outcomes = [];
      for (const settings of [
        { baudRate: 3_000_000 },
        { baudRate: 250_000, dataBits: 7, parity: "even" },
        { baudRate: 4_000_000 },
        { baudRate: 9600, dataBits: 6 },
      ])
        outcomes.push((await refusal(() => port.configure(settings))).split(":")[0]);
      return outcomes;
    }, PORT);
    expect(outcomes).toEqual(["no refusal", "no refusal", "Unsupported", "Unsupported"]);
  });

  it("comes back after a replug for a program that only listens", async () => {
    await plug();
    await run(async ({ openSerial, hold, state }, path) => {
      state.text = "";
      (await hold(openSerial(path))).listen((bytes) => (state.text += Buffer.from(bytes)));
    }, PORT);
    await unplug();
    const wire = await plug();
    await eventually(async () => {
      wire.write("$GPGGA");
      expect(await run(({ state }) => state.text)).toContain("$GPGGA");
    });
  });

  it.each([false, true])(
    "streams a BNO08x, and again after a replug (worker: %s)",
    async (worker) => {
      await plugSensor();
      await run(
        async ({ openBno08x, hold, state }, bus, worker) => {
          const imu = await hold(openBno08x({ bus, worker }));
          Object.assign(state, { events: [], norms: [] });
          imu.onEvent(({ kind }) => state.events.push(kind));
          imu.onSample(({ values: { w, x, y, z } }) => state.norms.push(Math.hypot(w, x, y, z)));
          await imu.enable("rotationVector", { rateHz: 20 });
        },
        PORT,
        worker,
      );
      const takeTen = async ({ state, until }) => {
        state.norms = [];
        await until(() => state.norms.length >= 10);
        return state.norms;
      };
      const before = await run(takeTen);
      await unplug();
      await run(({ state, until }) => until(() => state.events.includes("disconnected")));
      await plugSensor();
      await run(({ state, until }) => until(() => state.events.includes("recovered")));
      for (const norm of [...before, ...(await run(takeTen))]) expect(norm).toBeCloseTo(1, 2);
    },
  );
}
