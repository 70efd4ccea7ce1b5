// Other people's drivers and models: in a package, in a board file, and when they have a bug.

import { mkdirSync, symlinkSync } from "node:fs";
import { dirname } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import {
  openBoard,
  RealClock,
  Status,
  TickworkError,
  VirtualClock,
} from "../../../host/node/index.js";
import { SimulatedRegisters } from "../../../host/sim/index.js";
import { build } from "../../../tools/build/index.js";
import { ROOT, scratchFolder, tickwork } from "../../support/command.js";
import { load } from "../../support/firmware.js";

const folder = scratchFolder();
const named = (name) => `export const ${name} = "${name}";`;

const FILES = {
  "package.json": '{ "type": "module" }',
  "node_modules/@acme/by-main/package.json": '{ "ascMain": "./src/main.ts" }',
  "node_modules/@acme/by-main/src/main.ts": `export { nested } from "nested"; ${named("main")}`,
  "node_modules/@acme/by-main/node_modules/nested/package.json": '{ "exports": "./nested.ts" }',
  "node_modules/@acme/by-main/node_modules/nested/nested.ts": named("nested"),
  "node_modules/by-exports/package.json": JSON.stringify({
    type: "module",
    exports: { "./model": "./model.js", ".": { types: "./a.d.ts", default: "./lib/a.ts" } },
  }),
  "node_modules/by-exports/a.d.ts": "",
  "node_modules/by-exports/lib/a.ts": named("exported"),
  "node_modules/by-exports/model.js": `
    export default async (clock, { reply }) => ({ spi: { transfer: (bytes) => bytes.map(() => reply) } });`,
  "node_modules/by-folder/package.json": '{ "main": "index.js" }',
  "node_modules/by-folder/assembly/index.ts": named("usual"),
  "node_modules/javascript/package.json": '{ "main": "index.js" }',
  "app.ts": `
    import { I2cRegisters, openI2c, print, Slot, spawn, statusName } from "tickwork/assembly";
    import { main, nested } from "@acme/by-main";
    import { exported } from "by-exports";
    import { usual } from "by-folder";
    const names = [main, nested, exported, usual].join(" ");
    const chip = new I2cRegisters(openI2c("bus"), 0x76);
    const value = new Slot<i32>();
    spawn("main", 1, (): void => {
      print(statusName(chip.read8(1, value)));
      print(value.value);
      print(names);
    });`,
  "boards/chip.js": `
    export default (clock, { value, fails }) => ({
      i2c: {
        transfer() {
          if (fails === "later") return Promise.reject(new Error("no such mode"));
          if (fails) throw new Error("no such mode");
          return Uint8Array.of(value);
        },
      },
      board: { pins: { ready: { read: () => true } }, settings: { madeUs: clock.nowUs() } },
    });`,
  "boards/faulty.js": `
    import { SimulatedRegisters } from "tickwork/sim";
    export default (clock, { fault }) => {
      const chip = new SimulatedRegisters(clock);
      chip.onRead(1, () => missing);
      if (fault) chip.inject(fault);
      return chip;
    };`,
  "boards/named.js": "export const chip = () => ({});",
  "boards/broken.js": "export default () => missing;",
  "boards/hollow.js": "export default () => ({ board: { pins: { led: undefined } } });",
  "boards/empty.js": "export default () => {};",
};

const onBus = (chip) => ({ i2c: { bus: { device: "sim", chips: { "0x76": chip } } } });
const writeBoard = (parts) =>
  folder.write("boards/board.json", JSON.stringify({ version: 1, ...parts }));
const open = (parts) => openBoard(writeBoard(parts), { clock: new VirtualClock({ startUs: 5 }) });

let wasm;
beforeAll(async () => {
  for (const [path, text] of Object.entries(FILES)) {
    mkdirSync(dirname(folder.at(path)), { recursive: true });
    folder.write(path, text);
  }
  symlinkSync(ROOT, folder.at("node_modules/tickwork"));
  ({ wasm } = await build(folder.at("app.ts")));
  folder.write("app.wasm", wasm);
});

async function run(bus, options) {
  const { firmware, lines } = load(wasm, { board: { i2c: { bus } }, ...options });
  await firmware.run();
  return lines;
}

describe("a package's bare name", () => {
  it("leads to its ascMain, its exports or its assembly folder", async () => {
    const lines = await run({ transfer: () => [7] });
    expect(lines).toEqual(["Ok", "7", "main nested exported usual"]);
  });

  it("is an error, with its line, if the package has no AssemblyScript", async () => {
    const app = folder.write("wrong.ts", '\nimport { thing } from "javascript";');
    await expect(build(app)).rejects.toThrow(/wrong\.ts:2:.*javascript.*not found/);
  });
});

describe("a board file's model", () => {
  it("is a chip on a bus, with the options given and any parts that it adds", async () => {
    const { board } = await open(onBus({ model: "./chip.js", options: { value: 42 } }));
    expect(await run(board.i2c.bus)).toContain("42");
    expect([board.pins.ready.read(), board.settings]).toEqual([true, { madeUs: 5 }]);
  });

  it("comes from a package", async () => {
    const flash = { device: "sim", model: "by-exports/model", options: { reply: 9 } };
    const { board } = await open({ spi: { flash } });
    expect([...board.spi.flash.transfer(new Uint8Array(2))]).toEqual([9, 9]);
  });

  it.each([
    [
      { models: { rig: "./missing.js" } },
      /line 1: models.rig.model names .\/missing.js, which is neither/,
    ],
    [{ models: { rig: "by-exports/other" } }, /cannot be found: .*'.\/other' is not defined/],
    [{ models: { rig: "./named.js" } }, /default export is a function/],
    [{ models: { rig: "./empty.js" } }, /must return an object with the property board/],
    [{ models: { rig: "./broken.js" } }, /ReferenceError: missing is not defined \(broken.js:1\)/],
    [
      { models: { rig: { model: "./chip.js", value: 1 } } },
      /value is not a key here: use model, options/,
    ],
    [{ models: { rig: "./hollow.js" } }, /a board whose pins.led is not a device/],
    [{ spi: { flash: { device: "sim", model: "./chip.js" } } }, /with the property spi/],
    [
      { pins: { ready: "sim" }, models: { rig: "./chip.js" } },
      /models.rig clashes with pins.ready/,
    ],
  ])("is refused in %j", (parts, message) => expect(open(parts)).rejects.toThrow(message));

  it.each(["now", "later"])("ends the command if it throws %s, in real time too", async (fails) => {
    writeBoard(onBus({ model: "./chip.js", options: { fails } }));
    expect(
      await tickwork("run app.wasm --board boards/board.json", { cwd: folder.path }),
    ).toMatchObject({
      status: 1,
      stdout: "",
      stderr: expect.stringMatching(
        /the model .\/chip.js has thrown Error: no such mode \(chip.js:[56]\)/,
      ),
    });
  });
});

describe("a model that imports Tickwork, under the command", () => {
  const runWith = (options) => {
    writeBoard(onBus({ model: "./faulty.js", options }));
    return tickwork("run app.wasm --board boards/board.json --virtual", { cwd: folder.path });
  };

  it("can fail on purpose", async () => {
    expect(await runWith({ fault: "nak" })).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^AddressNak/),
    });
  });

  it("ends the run with its bug", async () => {
    expect(await runWith({})).toMatchObject({
      status: 1,
      stderr:
        "error: the model ./faulty.js has thrown ReferenceError: missing is not defined (faulty.js:5)\n",
    });
  });
});

describe("an exception", () => {
  const throwing = (error) => () => {
    throw error;
  };

  function hooked(error) {
    const chip = new SimulatedRegisters(new VirtualClock());
    chip.onRead(1, throwing(error));
    return chip.i2c;
  }

  it("in a register's hook fails the run, even if something listens to errors", async () => {
    const cause = new Error("no such mode");
    await expect(run(hooked(cause), { onDeviceError: () => {} })).rejects.toMatchObject({
      name: "ModelError",
      message: expect.stringContaining(
        "the read hook of register 0x01 has thrown Error: no such mode",
      ),
      cause,
    });
  });

  it("that is a status only gives the firmware that status", async () => {
    expect(await run(hooked(new TickworkError(Status.DataNak)))).toContain("DataNak");
  });

  it("that is plainly a mistake fails a run in virtual time, from any callback", async () => {
    const bus = { transfer: (_address, write) => write.missing.length };
    await expect(run(bus)).rejects.toThrow(/the device "bus" has thrown TypeError: Cannot read/);
    expect(await run(bus, { onDeviceError: () => {} })).toContain("BusFault");
    expect(await run(bus, { clock: new RealClock() })).toContain("BusFault");
  });

  it("that a plain callback throws as an Error is a fault of the bus", async () => {
    expect(await run({ transfer: throwing(new Error("the wire fell off")) })).toContain("BusFault");
  });
});
