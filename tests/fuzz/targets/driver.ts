// The live BNO08x driver: its requests against damaged replies, and its buses against damaged bytes.

import { deepEqual, equal, ok } from "node:assert/strict";
import { Status } from "../../../host/generated/base.js";
import { bno08xBoard } from "../../../host/imu/wiring.js";
import { Bno08x, FirmwareFault, VirtualClock } from "../../../host/index.js";
import { SimulatedBno08x, stillMotion } from "../../../host/sim/index.js";
import { featureState, hex, int32, transfer } from "../../host/imu/bno08x/support/bytes.js";
import { ScriptedHub } from "../../host/imu/bno08x/support/scripted-hub.js";
import type { Chance } from "../chance.js";
import { converse, type Dialogue } from "../firmware.js";
import { checkRefusal, type Target } from "../target.js";

const ROUNDS = 40;
const USER_DATA = 0x74b4;
const USER_WORDS = [11, 22, 33, 44, 55];
/** Revision 4, with a range of 80 at Q8 and a vendor of 8 letters. */
const METADATA = [0, 80 << 8, 1, 4 << 16, 2500, 0, 8 << 16, 8, 0, 0, 0x6b636954, 0x6b726f77];
const FIELDS = [0, 1, 2, 3, 4, 5, 0x10, 0x20, 0x23, 0x30, 0x84, 0xf1, 0xf3, 0xf5, 0xf8, 0xfc];
/** Long enough for what is left of a bad answer to come, and for a reset that it has caused. */
const SETTLING_US = 500_000;

/** Each is the call through the host, and what it and the firmware's own give from a sound hub. */
const CALLS: [(imu: Bno08x) => Promise<unknown>, number[]][] = [
  [(imu) => imu.records.read(USER_DATA), USER_WORDS],
  [(imu) => imu.records.write(USER_DATA, USER_WORDS), []],
  [
    (imu) => imu.diagnostics.metadata("accelerometer").then((it) => [it.range, it.vendor.length]),
    [80, 8],
  ],
  [(imu) => imu.diagnostics.errors().then(({ length }) => [length]), [2]],
  [(imu) => imu.diagnostics.counters("accelerometer").then((it) => [it.attempted]), [9]],
  [(imu) => imu.diagnostics.oscillator().then((it) => [Number(it === "crystal")]), [1]],
  [(imu) => imu.calibration.status().then((it) => [Number(it.accelerometer)]), [1]],
  [(imu) => imu.flush("accelerometer"), []],
  [(imu) => imu.enable("tapDetector", { periodUs: 10_000 }).then(() => []), []],
  [(imu) => imu.diagnostics.productIds().then(() => []), []],
];
const [PAUSE, STREAM, NEWEST] = [0, 1, 2].map((index) => CALLS.length + index);

const padded = (bytes: number[]) => [...bytes, ...Array(16 - bytes.length).fill(0)];

function recordData(record: number[], words: number[]): number[][] {
  return Array.from({ length: Math.ceil(words.length / 2) }, (_, index) => {
    const pair = words.slice(2 * index, 2 * index + 2);
    const state = (pair.length << 4) | (2 * index + 2 >= words.length ? 3 : 0);
    return padded([
      0xf3,
      state,
      2 * index,
      0,
      ...int32(pair[0]),
      ...int32(pair[1] ?? 0),
      ...record,
    ]);
  });
}

/** A hub that gives right answers, or while `isBad`, wrong ones that are mostly well formed. */
class FickleHub extends ScriptedHub {
  isBad = false;
  private sequence = 1;

  constructor(private readonly chance: Chance) {
    super();
    this.answer = (written) => {
      const [, , channel, , ...request] = hex(written);
      const messages = channel === 2 ? this.messagesFor(request) : [];
      if (!this.isBad) return messages.map((message) => transfer(2, this.sequence++, message));
      return this.spoil(messages);
    };
  }

  private messagesFor([id, first, second, ...rest]: number[]): number[][] {
    const reply = (index: number, ...results: number[]) =>
      padded([0xf1, 0, second, first, index, ...results]);
    if (id === 0xf4) {
      const record = rest.slice(1, 3);
      return recordData(record, this.spoilWords(record[0] === 0xb4 ? USER_WORDS : METADATA));
    }
    if (id === 0xf7) return [[0xf5, 4, 0, 0]];
    if (id === 0xf6)
      return second < 4
        ? [[0xf5, 0, second, 0]]
        : [
            [0xf5, 8, 0, 0],
            [0xf5, 3, 0, 0],
          ];
    if (id === 0xf9) return [1, 2, 3, 4].map((part) => padded([0xf8, 1, 3, 2, part]));
    if (id === 0xf0) return [[0xef, first]];
    if (id === 0xfd || id === 0xfe) return [featureState(first, id === 0xfd ? 10_000 : 0)];
    if (second === 1) return [1, 2, 255].map((source, index) => reply(index, 0, index, source));
    if (second === 2) return [0, 1].map((half) => reply(half, 1, 1, 0, 0, 0, 0, 0, 9));
    return [second === 7 ? reply(0, 0, 1) : reply(0, 1)];
  }

  /** A record whose contents are wrong, to be sent in perfect order. */
  private spoilWords(words: number[]): number[] {
    const { chance } = this;
    if (!this.isBad || chance.oneIn(3)) return words;
    const half = () => chance.pick([0, 1, 2, 3, 4, 31, 32, 48, 49, 200, 0x8000, 0xffff]);
    const length = chance.oneIn(2) ? words.length : 1 + chance.below(90);
    return Array.from({ length }, (_, index) =>
      chance.oneIn(4) ? half() | (half() << 16) : (words[index] ?? 0x41414141),
    );
  }

  private spoil(messages: number[][]): Uint8Array[] {
    const { chance } = this;
    const oneIn = messages.length + 1;
    return messages
      .flatMap((message) => {
        if (!chance.oneIn(oneIn)) return [message];
        const corrupted = () => chance.corrupt(message, FIELDS);
        return chance.pick([
          () => [corrupted()],
          () => [corrupted()],
          () => [chance.damage(message, FIELDS)],
          () => [],
          () => chance.some(8, corrupted),
          () => chance.some(3, () => chance.some(70, () => message).flat()),
        ])();
      })
      .map((cargo) => transfer(2, this.sequence++, cargo))
      .map((bytes) => (chance.oneIn(8 * oneIn) ? Uint8Array.from(chance.corrupt(bytes)) : bytes));
  }
}

const OUTCOMES = ["Ok", "Timeout", "BadReply"];

export const replies: Target = {
  quickCases: 5,
  outcomes: [...OUTCOMES, "TooLarge", "DeviceRefused"],
  run(chance, see) {
    const hub = new FickleHub(chance);
    function* dialogue(): Dialogue {
      for (let round = 0; round < ROUNDS; round++) {
        const call = chance.below(chance.oneIn(2) ? 3 : CALLS.length);
        hub.isBad = true;
        see(Status[(yield [call])[0][0]]);
        hub.isBad = false;
        yield [PAUSE, int32(SETTLING_US)];
        deepEqual(yield [call], [[Status.Ok, ...CALLS[call][1]]]);
      }
    }
    return converse("driver", { clock: hub.clock, board: bno08xBoard(hub.wiring) }, dialogue());
  },
};

function refusalOf(error: unknown): string {
  if (error instanceof FirmwareFault) throw error;
  return Status[checkRefusal(error).status];
}

export const hostReplies: Target = {
  quickCases: 2,
  outcomes: OUTCOMES,
  async run(chance, see) {
    const hub = new FickleHub(chance);
    const imu = await Bno08x.open(hub.wiring, { clock: hub.clock, scalar: chance.oneIn(2) });
    try {
      for (let round = 0; round < ROUNDS; round++) {
        const [call, result] = chance.pick(CALLS);
        hub.isBad = true;
        see(await call(imu).then(() => "Ok", refusalOf));
        hub.isBad = false;
        await hub.clock.sleep(SETTLING_US);
        deepEqual((await call(imu)) ?? [], result);
      }
    } finally {
      await imu.close();
    }
  },
};

/** The same wiring, with all that the device sends put through `spoil`. */
function tapped(wiring, spoil: (bytes: Uint8Array) => Uint8Array) {
  const { i2c, spi, uart } = wiring;
  const spoilAnswer = (answer) => (answer instanceof Promise ? answer.then(spoil) : spoil(answer));
  const tap = (bus) => ({
    configure: (settings) => bus.configure?.(settings),
    transfer: (...call) => spoilAnswer(bus.transfer(...call)),
    write: (bytes) => bus.write(bytes),
    listen: (onData, onError) => bus.listen((bytes, atUs) => onData(spoil(bytes), atUs), onError),
  });
  return { ...wiring, i2c: i2c && tap(i2c), spi: spi && tap(spi), uart: uart && tap(uart) };
}

export const transports: Target = {
  quickCases: 6,
  outcomes: ["i2c", "spi", "uart"],
  run(chance, see) {
    const clock = new VirtualClock();
    const bus = chance.pick(["i2c", "spi", "uart"] as const);
    const device = new SimulatedBno08x({ clock, bus, motion: stillMotion() });
    let isBad = false;
    const wiring = tapped(device.wiring, (bytes) => {
      if (!isBad || !chance.oneIn(3)) return bytes;
      see(bus);
      return Uint8Array.from(
        bus === "uart" ? chance.damage(bytes, [0x7e, 0x7d]) : chance.corrupt(bytes),
      );
    });
    if (bus === "i2c" && chance.oneIn(2)) wiring.largestReadBytes = 8 + chance.below(40);
    function* dialogue(): Dialogue {
      deepEqual(yield [STREAM, int32(20_000)], [[Status.Ok]]);
      for (let round = 0; round < 6; round++) {
        isBad = true;
        yield [PAUSE, int32(chance.below(400_000))];
        yield [chance.pick([0, 3, 4, 5, 6, 7, 9])];
        isBad = false;
        yield [PAUSE, int32(100_000)];
        const [[status, z]] = yield [NEWEST, int32(10_000_000)];
        equal(status, Status.Ok, `no sample on ${bus} once the damage has ended`);
        ok(Math.abs(z - 9.8) < 0.5, `gravity is ${z} on ${bus} once the damage has ended`);
      }
    }
    return converse("driver", { clock, board: bno08xBoard(wiring) }, dialogue());
  },
};
