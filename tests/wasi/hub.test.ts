import { appendFileSync, readFileSync, realpathSync } from "node:fs";
import { dirname } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { invocationOf } from "../../tools/cli/wasi/runtimes.js";
import { jsonLines, scratchFolder, startProgram } from "../support/command.js";
import { command, describeWithSystem } from "../support/system.js";
import { execute, launch, onEachRuntime, sensorOnPty, shipped, WASMTIME } from "./support.js";

const SOCAT = command("socat");
const folder = scratchFolder();

it.each(["hub", "hub.scalar"])("%s.wasm has at most 64 KB, and two pages of memory", (name) => {
  const wasm = readFileSync(shipped(name));
  const module = new WebAssembly.Module(wasm);
  const imports = { wasi_snapshot_preview1: new Proxy({}, { get: () => () => 0 }) };
  const { memory } = new WebAssembly.Instance(module, imports).exports;
  expect(wasm.length).toBeLessThanOrEqual(64_000);
  expect(memory.buffer.byteLength).toBeLessThanOrEqual(2 * 65_536);
  expect(() => memory.grow(1)).toThrow();
});

/** The hub on a pty, wired as the manual says for each runtime. */
async function startHub(runtime, name, settings = {}) {
  const device = folder.at(`${runtime}-${name}`);
  const cable = await sensorOnPty(device);
  const typed = folder.write(`${runtime}-${name}.typed`, "");
  const isDirect = runtime === "node-wasi" || runtime === "iwasm";
  const pty = realpathSync(device);
  const wiring = isDirect ? { "uart.imu": pty } : { "uart.imu": "stdio", "console.input": typed };
  const program = {
    file: shipped("hub"),
    settings: { ...wiring, ...settings },
    folders: [isDirect ? dirname(pty) : folder.path],
  };
  const { command, words, env } = await invocationOf(runtime, program);
  const redirection =
    runtime === "wasmer" ? `< <(exec cat ${device} 2>&-) 2>&1 >${device}` : `<>${device} 2>&1 >&0`;
  const script = `exec "$@" ${isDirect ? "2>&1" : redirection}`;
  const hub = startProgram("/bin/bash", ["-c", script, "sh", command, ...words], {
    env,
    input: null,
  });
  onTestFinished(() => void hub.child.kill());
  const type = (line) =>
    isDirect ? hub.child.stdin.write(`${line}\n`) : appendFileSync(typed, `${line}\n`);
  return { ...cable, ...hub, type };
}

/** In ticks of 10 ms, of all its threads. */
function processorTicks(pid) {
  const fields = readFileSync(`/proc/${pid}/stat`, "utf8").split(") ")[1].split(" ");
  return Number(fields[11]) + Number(fields[12]);
}

onEachRuntime(
  "hub.wasm",
  (runtime) => {
    it("streams from a pty, comes back after a reset, and serves the shell", async () => {
      const hub = await startHub(runtime, "reset", { sensors: "rotationVector:50,gravity:20" });
      await hub.until(/("gravity"[^]*){5}/);
      hub.sensor.inject("reset");
      const text = await hub.until(/recovered([^]*?"gravity"){5}/);
      const lines = jsonLines(text.slice(0, text.lastIndexOf("\n")));
      const events = lines.flatMap(({ event }) => event ?? []);
      expect(events.slice(-2)).toEqual(["the sensor has reset", "the sensor has recovered"]);
      const rotations = lines
        .slice(lines.findLastIndex(({ event }) => event))
        .filter(({ sensor }) => sensor === "rotationVector");
      expect(rotations.length).toBeGreaterThan(3);
      for (const { values } of rotations)
        expect(Math.hypot(values.w, values.x, values.y, values.z)).toBeCloseTo(1, 3);
      hub.type("rate gyroscope 25");
      await hub.until(/gyroscope runs at 25.0 Hz[^]*"sensor":"gyroscope"/);
      hub.type("exit");
      expect((await hub.ended).status).toBe(0);
      expect(hub.sensor.violations).toEqual([]);
    });

    it("gives Unix times when asked", async () => {
      const beforeMs = Date.now();
      const hub = await startHub(runtime, "unix", { unixTime: true });
      const [, timeUs] = /"timeUs":(\d+),/.exec(await hub.until(/"timeUs":\d+,/));
      expect(await hub.until(/("timeUs"[^]*){5}/)).not.toContain("the clock was set");
      expect(timeUs / 1000).toBeGreaterThan(beforeMs);
      expect(timeUs / 1000).toBeLessThan(Date.now() + 2);
    });

    it("sleeps when idle, and fails when its port goes", async () => {
      const hub = await startHub(runtime, "idle", { sensors: "rotationVector:1" });
      await hub.until(/"rotationVector"/);
      const ticks = processorTicks(hub.child.pid);
      await hub.until(/("rotationVector"[^]*){3}/);
      // Polling would take about 200, and at least 50 on a machine that is busy.
      expect(processorTicks(hub.child.pid) - ticks).toBeLessThan(25);
      await hub.unplug();
      expect(await hub.ended).toMatchObject({
        status: 1,
        stdout: expect.stringContaining("the serial port has closed"),
      });
    });

    it.each(["compass:5", "gravity:fast", "gravity:5000"])(
      "refuses the sensors %s",
      async (sensors) => {
        const { status, stderr } = await execute(runtime, shipped("hub"), {
          settings: { sensors },
        });
        expect([status, stderr]).toEqual([
          1,
          expect.stringContaining('the setting "sensors" takes SENSOR:HZ'),
        ]);
      },
    );
  },
  [SOCAT],
);

describeWithSystem("hub.wasm on Wasmtime", [WASMTIME, SOCAT], () => {
  it("gives the cure when it is asked to read a device file", async () => {
    await sensorOnPty(folder.at("refused"));
    const pty = realpathSync(folder.at("refused"));
    const hub = await launch("wasmtime", shipped("hub"), {
      settings: { "uart.imu": pty },
      folders: [dirname(pty)],
    });
    expect((await hub.ended).stderr).toContain(
      'cannot read a device file: connect "imu" through stdio',
    );
  });
});
