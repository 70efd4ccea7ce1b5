// The C host's Linux port, on the same drivers as Node's adapters.

import { beforeAll, expect, it } from "vitest";
import { inTests, linesOf, linuxProgram } from "../../native/support.js";
import { eventually } from "../../host/node/support.js";
import { scratchFolder } from "../../support/command.js";
import { PORT, usePlug } from "./serial.js";

const CHIP = "/sys/class/pwm/pwmchip0";

/** Builds the programs. Call it before the guest starts, which caches what it has seen of the disk. */
export function useNativePrograms() {
  const folder = scratchFolder();
  const programs = {};
  beforeAll(async () => {
    const sources = {
      gateway: "native/assembly/gateway.ts",
      motors: "safety/assembly/motors.ts",
      storage: "../examples/storage.ts",
    };
    for (const [name, source] of Object.entries(sources))
      programs[name] = await linuxProgram(inTests(source), folder.at(name));
  }, 600_000);
  return programs;
}

/** In the guest: starts a program on a board, and resolves once it has printed `awaited`. */
async function begin({ fs, childProcess, state, until }, program, board, awaited) {
  fs.writeFileSync("/run/board.json", JSON.stringify({ version: 1, ...board }));
  const child = (state.child = childProcess.spawn(program, ["--board", "/run/board.json"]));
  const outcome = (state.outcome = { stdout: "", stderr: "" });
  for (const name of ["stdout", "stderr"])
    child[name].on("data", (text) => (outcome[name] += text));
  child.on("close", (status) => (outcome.status = status));
  await until(() => "status" in outcome || outcome.stdout.includes(awaited));
}

async function end({ state, until, wires }, signal) {
  if (signal) state.child.kill(signal);
  await until(() => "status" in state.outcome);
  return { ...state.outcome, log: wires() };
}

export function nativeSuite(guest, programs) {
  const { run } = guest;
  const { plug, unplug } = usePlug(guest);
  async function gateway(name, board) {
    await run(begin, programs.gateway, { ...board, settings: { case: name } }, "");
    const { stdout, ...rest } = await run(end);
    return { lines: linesOf(stdout), ...rest };
  }

  it.each([20, 21, 22])("writes, reads and probes on I2C adapter %i", async (number) => {
    expect(await gateway("i2c", { i2c: { bus: `/dev/i2c-${number}` } })).toEqual({
      lines: ["write Ok", "read Ok 17 18 19", "probe Ok", "nobody AddressNak"],
      log: ["write 41", "write 1 read 40", "read 1"],
      stderr: "",
      status: 0,
    });
  });

  const SPI_LINES = ["configure Ok", "held Ok 254 255", "long Ok 255"];
  const SPI_LOG = [2, 4096, 4096, 808].map((length) => `${length} bytes, mode 3, 3000000 Hz`);

  it("holds SPI's select across transfers, and splits a long one", async () => {
    expect(await gateway("spi", { spi: { bus: "/dev/spidev0.0" } })).toMatchObject({
      lines: SPI_LINES,
      log: ["select", ...SPI_LOG, "release"],
    });
  });

  it("selects by a GPIO line", async () => {
    const { lines, log } = await gateway("spi", {
      spi: { bus: { device: "/dev/spidev0.0", chipSelect: 14 } },
    });
    expect([lines, log.slice(-6)]).toEqual([
      SPI_LINES,
      ["gpio-select", ...SPI_LOG, "gpio-release"],
    ]);
  });

  it.each([
    { output: "OUT0", input: "IN0" },
    { output: 2, input: { device: "gpiochip0:3", pull: "up" } },
  ])("stamps each edge inside the write that caused it, on %j", async (pins) => {
    expect(await gateway("pins", { pins })).toMatchObject({
      lines: ["high in time", "low in time", "high in time"],
      status: 0,
    });
  });

  it.each([
    ["NOWHERE", "no line has that name"],
    [99, "its chip has no such line"],
  ])("says what is wrong with the line %s", async (output, reason) => {
    expect(await gateway("pins", { pins: { output } })).toMatchObject({
      stderr: `error: /run/board.json, line 1: pins.output (${output}) cannot be opened: ${reason}\n`,
      status: 1,
    });
  });

  const levelOf = (line) =>
    run(
      async ({ openGpio, hold, clock }, line) =>
        (await hold(openGpio(line, { direction: "input", clock }))).read(),
      line,
    );

  it("wires an IMU's bus, and lets go of its reset line", async () => {
    await run(async ({ openGpio }) =>
      (await openGpio(4, { direction: "output", startHigh: false })).close(),
    );
    const imus = { bus: { bus: "/dev/i2c-20", interrupt: "IN0", reset: 4 } };
    const { lines, status } = await gateway("i2c", { imus });
    expect([lines[0], status, await levelOf(5)]).toEqual(["write Ok", 0, true]);
  });

  it.each([
    ["a hang-up", "never", "SIGHUP", 0],
    ["a fault", "index", undefined, 1],
  ])("leaves the outputs safe after %s", async (_, ending, signal, status) => {
    const pwm = { motor: { device: CHIP, channel: 0 }, servo: { device: CHIP, channel: 1 } };
    await run(
      begin,
      programs.motors,
      { pwm, pins: { brake: 6 }, settings: { end: ending } },
      "driving",
    );
    const { log, ...outcome } = await run(end, signal);
    const brake = await levelOf(7);
    const last = (name) => log.findLast((entry) => entry.startsWith(name));
    expect(log).toEqual(expect.arrayContaining(["pwm0 1000000/1000000", "pwm1 2000000/20000000"]));
    expect([outcome.status, last("pwm0"), last("pwm1"), brake]).toEqual([
      status,
      "pwm0 off",
      "pwm1 1500000/20000000",
      true,
    ]);
  });

  it("keeps files from one run to the next", async () => {
    for (const count of [1, 2]) {
      await run(begin, programs.storage, { storage: { card: "native/card" } }, "");
      expect((await run(end)).stdout).toMatch(
        new RegExp(`^start ${count}\ntrack: Ok\nexample.settings, 29 bytes\n`),
      );
    }
  });

  it("talks through an FTDI adapter, and again once that has been unplugged", async () => {
    async function exchange(wire, byte) {
      const received = [];
      wire.on("data", (bytes) => received.push(...bytes));
      // What is sent before the port is open again is lost.
      await eventually(
        () => (wire.write(Uint8Array.of(byte)), expect(received).toContain(255 - byte)),
      );
    }
    const wire = await plug();
    await run(
      begin,
      programs.gateway,
      { uart: { serial: PORT }, settings: { case: "serial" } },
      "ready",
    );
    await exchange(wire, 0xff);
    await unplug();
    await exchange(await plug(), 0x2e);
    expect(await run(end)).toMatchObject({ stdout: "configure Ok\nready\n", status: 0 });
  });
}
