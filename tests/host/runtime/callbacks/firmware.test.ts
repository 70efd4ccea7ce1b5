// Whatever a board's callback does, firmware gets a status. An unhandled rejection fails the run.

import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { beforeAll, describe, expect, it } from "vitest";
import { build } from "../../../../tools/build/index.js";
import { load } from "../../../support/firmware.js";
import { FAILURE, FAILURES, HastyClock, NONSENSE } from "./mischief.js";

const done = () => undefined;
const subscribe = () => done;
const three = () => Uint8Array.of(1, 2, 3);
const CONVERTER = { channelCount: 1, resolutionBits: 12, referenceVolts: 3.3 };

const SOUND = {
  i2c: { transfer: three },
  spi: { configure: done, transfer: three },
  uart: { configure: done, write: done, sendBreak: done, holdInput: done, listen: subscribe },
  pins: { configure: done, read: () => true, write: done, watch: subscribe },
  displays: { show: done },
  adc: { ...CONVERTER, configure: done, convert: () => 5 },
  dac: { ...CONVERTER, write: done },
  pwm: { apply: done, leave: done },
  counters: { widthBits: 32, frequencyHz: 1000, read: () => 5n },
  can: { configure: done, send: done, check: done, listen: subscribe },
  storage: {
    ...{ list: () => ["a"], size: () => 3, read: three },
    ...{ write: done, truncate: done, rename: done, remove: done },
  },
  atlases: {
    waypointCount: () => 1,
    waypoint: () => ({ latitude: 1, longitude: 2 }),
    declinationDegrees: () => 3,
  },
};

const WRONG_LENGTHS = [undefined, null, 3, new Uint8Array(2), new Uint8Array(4)];
/** For each callback whose answer matters: wrong ones besides `NONSENSE`, and their status. */
const WRONG_ANSWERS = {
  "i2c.transfer": [WRONG_LENGTHS, "BusWrongLength"],
  "spi.transfer": [WRONG_LENGTHS, "BusWrongLength"],
  "uart.listen": [[undefined], "BadReply"],
  "can.listen": [[undefined], "BadReply"],
  "pins.watch": [[undefined], "BadReply"],
  "pins.read": [[undefined, null, 2, "0"], "BadReply"],
  "adc.convert": [[undefined, null, 0.5, NaN, 5n, 2 ** 31], "BadReply"],
  "counters.read": [[undefined, null, 0.5, NaN, "5", true], "BadReply"],
  "storage.list": [[undefined, null], "BadReply"],
  "storage.size": [[undefined, -1, 0.5, NaN, Infinity, "3"], "BadReply"],
  "storage.read": [[undefined, null, new Uint8Array(4)], "BadReply"],
  "atlases.waypointCount": [[undefined, -1, 1.5, 1n, 2 ** 32 + 1], "BadReply"],
  "atlases.waypoint": [
    [null, { latitude: 91, longitude: 0 }, { latitude: 0, longitude: 0, name: 5 }],
    "BadReply",
  ],
  "atlases.declinationDegrees": [[undefined, null, 1n, Infinity], "BadReply"],
};
const MUST_ANSWER_AT_ONCE = /listen|watch|atlases/;
const HAS_NO_STATUS = /pins.read|waypointCount|declination/;

const CALLBACKS = Object.entries(SOUND).flatMap(([kind, table]) =>
  Object.keys(table)
    .filter((callback) => typeof table[callback] === "function")
    .map((callback) => ({ kind, callback, name: `${kind}.${callback}` })),
);

let wasm;
beforeAll(async () => {
  ({ wasm } = await build(fileURLToPath(new URL("assembly/caller.ts", import.meta.url))));
});

async function run(name, changes, { clock = new HastyClock(), ...options } = {}) {
  const board = Object.fromEntries(
    Object.entries(SOUND).map(([kind, table]) => [kind, { it: { ...table, ...changes[kind] } }]),
  );
  const errors = [];
  const onDeviceError = (error) => errors.push(error);
  const settings = { case: name };
  const { firmware, lines } = load(wasm, { board, clock, settings, onDeviceError, ...options });
  await firmware.run(30_000_000);
  firmware.stop();
  return { told: lines.join(" "), errors };
}

it("tries every callback that a board can have", () => {
  const folder = new URL("../../../../host/board/", import.meta.url);
  const interfaces = readdirSync(folder).flatMap(
    (file) => readFileSync(new URL(file, folder), "utf8").match(/^export interface .*?^}/gms) ?? [],
  );
  const declared = interfaces.flatMap((text) => text.match(/(?<=^ {2})\w+(?=\??\()/gm) ?? []);
  expect(CALLBACKS.map(({ callback }) => callback).sort()).toEqual(declared.sort());
});

// Firmware never waits for `holdInput`, which is tried below, nor for `leave`: see tests/safety.
describe.each(CALLBACKS.filter(({ callback }) => !/holdInput|leave/.test(callback)))(
  "$name",
  ({ kind, callback, name }) => {
    const sound = SOUND[kind][callback];
    const isPrompt = MUST_ANSWER_AT_ONCE.test(name);
    const shown = (status) => (HAS_NO_STATUS.test(name) ? "nothing" : status);
    const runWith = (spoilt, clock) => run(name, { [kind]: { [callback]: spoilt } }, { clock });

    it("gives a status however it fails", async () => {
      expect(await runWith(sound)).toEqual({ told: "Ok", errors: [] });
      for (const [how, make, status] of FAILURES) {
        const clock = new HastyClock();
        const { told, errors } = await runWith(make(clock, sound), clock);
        const expected = isPrompt && !how.startsWith("throws") ? "BadReply" : status;
        expect(told, how).toBe(shown(expected));
        if (expected !== "BusTimeout") expect(errors, how).not.toEqual([]);
      }
    });

    const [answers, status] = WRONG_ANSWERS[name] ?? [[], "Ok"];
    it(status === "Ok" ? "may return anything" : "cannot pass off a wrong answer", async () => {
      for (const [index, answer] of [...answers, ...NONSENSE].entries()) {
        for (const spoilt of [() => answer, async () => answer])
          expect((await runWith(spoilt)).told, `answer ${index}`).toBe(shown(status));
      }
    });
  },
);

describe("a subscription", () => {
  const FRAME = { id: 1, isExtended: false, isRemote: false, data: three() };
  const SUBSCRIBERS = [
    ["uart", "listen"],
    ["can", "listen"],
    ["pins", "watch"],
  ];
  /** Tells of one event after a millisecond. What is told is bytes, errors, frames and edges. */
  function runEvent(kind, tell, others = {}) {
    const clock = new HastyClock();
    const listen = (...listeners) => (clock.at(1000, () => tell(...listeners)), done);
    return run("events", { [kind]: { listen, watch: listen, ...others } }, { clock });
  }

  it.each([
    ["uart", three(), "3 0 0 0", "0 1 0 0"],
    ["can", FRAME, "0 0 1 0", "0 0 0 0"],
    ["pins", true, "0 0 0 1", "0 0 0 0"],
  ])("to %s refuses nonsense, and mends a wrong time", async (kind, event, heard, refused) => {
    expect(await runEvent(kind, (tell) => tell(event))).toEqual({ told: heard, errors: [] });
    const errors = [expect.objectContaining({ message: expect.stringMatching(/^"it" gave/) })];
    for (const wrong of [undefined, null, ...NONSENSE])
      expect(await runEvent(kind, (tell) => tell(wrong))).toEqual({ told: refused, errors });
    for (const wrong of [NaN, Infinity, 5n, ...NONSENSE])
      expect(await runEvent(kind, (tell) => tell(event, wrong))).toEqual({ told: heard, errors });
  });

  it("takes an unknown error of a UART for a damaged character", async () => {
    const { told, errors } = await runEvent("uart", (_, fail) => fail(FAILURE));
    expect([told, errors.length]).toEqual(["0 1 0 0", 1]);
  });

  it("loses no bytes if holdInput fails", async () => {
    for (const [how, make] of FAILURES) {
      const holdInput = make(new HastyClock(), done);
      const flood = (tell) => tell(new Uint8Array(50_000));
      const { told, errors } = await runEvent("uart", flood, { holdInput });
      expect(told, how).toBe("50000 0 0 0");
      if (!/late|never/.test(how)) expect(errors, how).toHaveLength(2);
    }
  });

  it.each(SUBSCRIBERS)("to %s that cannot be ended lets the run end", async (kind, callback) => {
    for (const [how, make] of FAILURES) {
      const changes = { [kind]: { [callback]: () => make(new HastyClock(), done) } };
      expect((await run("events", changes)).told, how).toBe("0 0 0 0");
    }
  });

  it.each(SUBSCRIBERS)("to %s that was only promised is ended", async (kind, callback) => {
    let endCount = 0;
    const { errors } = await run("events", {
      [kind]: { [callback]: async () => () => endCount++ },
    });
    expect([endCount, errors[0].message]).toEqual([1, expect.stringContaining("gave a promise")]);
  });
});

it.each([
  ["adc", "channelCount"],
  ["dac", "referenceVolts"],
  ["counters", "widthBits"],
])("does not start if %s has no %s", (kind, property) =>
  expect(run("", { [kind]: { [property]: undefined } })).rejects.toThrow(
    `"it" gave undefined in place of a number for ${property}`,
  ),
);

it("asks again at once after a callback that never answered", async () => {
  const answers = [new Promise(() => {}), undefined, undefined];
  const can = { configure: () => answers.shift(), send: () => answers.shift() };
  expect([(await run("can.send", { can })).told, answers]).toEqual(["Ok", []]);
});

it("stops with the error of an onDeviceError that throws", async () => {
  const onDeviceError = () => {
    throw FAILURE;
  };
  const i2c = { transfer: () => Promise.reject(new Error("other")) };
  await expect(run("i2c.transfer", { i2c }, { onDeviceError })).rejects.toBe(FAILURE);
});

it("refuses an import's ninth argument, which it would not pass on", () =>
  expect(run("nine", {})).rejects.toThrow('"counter_frequency_hz" has over eight arguments'));
