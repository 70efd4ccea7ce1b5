import { fileURLToPath } from "node:url";
import { beforeAll, describe, expect, it } from "vitest";
import { RealClock, replay, Status, VirtualClock } from "../../../host/index.js";
import { SimulatedCanBus, SimulatedSlcanAdapter, SimulatedUart } from "../../../host/sim/index.js";
import { build } from "../../../tools/build/index.js";
import { load } from "../../support/firmware.js";
import { describeWithSystem } from "../../support/system.js";
import { PTY_NEEDS, ptyPair } from "../uart/pty.js";

let wasm;
beforeAll(async () => {
  const source = fileURLToPath(new URL("assembly/can.ts", import.meta.url));
  ({ wasm } = await build(source, { memoryBytes: 256 * 1024 }));
});

/** The steps are those of assembly/can.ts, and each prints a line. */
async function run({ clock, board, settings }, script, options = {}) {
  const { firmware, lines } = load(wasm, {
    clock,
    board,
    settings: { ...settings, script },
    ...options,
  });
  expect(await firmware.run()).toBe("ended");
  return lines;
}

function controller() {
  const clock = new VirtualClock();
  const bus = new SimulatedCanBus(clock);
  const node = bus.node();
  return { clock, bus, node, board: { can: { can: node } } };
}

function adapterOn(clock, { near, far }, options = {}) {
  const bus = new SimulatedCanBus(clock);
  const adapter = new SimulatedSlcanAdapter(clock, bus, far, options);
  const settings = { silent: options.silent ?? false };
  return { clock, bus, near, far, adapter, settings, board: { uart: { port: near } } };
}

function simulatedAdapter(options) {
  const clock = new VirtualClock();
  const near = new SimulatedUart(clock);
  return adapterOn(clock, { near, far: near.connect(new SimulatedUart(clock)) }, options);
}

const withoutOks = (lines) => lines.filter((line) => line !== "Ok");

function contract(make) {
  /** Another node sends `frames` once the firmware is on the bus and has said so. */
  async function hear(frames, script, setUp = "") {
    const rig = await make();
    rig.bus.node({ replies: frames.map((frame) => ({ id: 0x7ff, frame })) });
    return withoutOks(await run(rig, `configure 500000|${setUp}send standard 0x7ff|${script}`));
  }

  it("carries every kind of frame, both ways", async () => {
    const rig = await make();
    const peer = rig.bus.node();
    peer.listen((frame) => peer.post(frame));
    const steps = [
      "send standard 0",
      "send standard 0x7ff 0 1 0x0d 7 0x80 0xab 0xfe 0xff",
      "send extended 0x1fffffff 1 2 3 4 5 6 7 8",
      "send extended 5 9",
      "remote standard 0x123 8",
      "remote extended 0x123 0",
    ];
    const script = `configure 500000|${steps.map((step) => `${step}|receive|`).join("")}receive 1000|losses`;
    expect(withoutOks(await run(rig, script))).toEqual([
      "000#",
      "7ff#00010d0780abfeff",
      "1fffffff#0102030405060708",
      "00000005#09",
      "123#R8",
      "00000123#R0",
      "Timeout",
      "0 0",
    ]);
    expect(peer.received[3]).toEqual({
      id: 5,
      isExtended: true,
      isRemote: false,
      data: Uint8Array.of(9),
    });
  });

  it("filters by id, mask and kind", async () => {
    const frames = [
      { id: 0x12f },
      { id: 0x130 },
      { id: 0x120, isExtended: true },
      { id: 5 },
      { id: 5, isExtended: true },
    ];
    const filters = "filter standard 0x120 0x7f0|filter extended 5|";
    expect(await hear(frames, "receive|receive", filters)).toEqual(["12f#", "00000005#"]);
  });

  it("counts what the queue drops, and still keeps the latest", async () => {
    const frames = [...[1, 2, 3, 4, 5, 6].map((byte) => ({ id: 1, data: [byte] })), { id: 2 }];
    expect(await hear(frames, "await 2|losses|receive|latest 1|latest 3")).toEqual([
      "3 0",
      "001#01",
      "001#06",
      "NotFound",
    ]);
  });

  it("refuses what cannot be sent or set", async () => {
    const script =
      "send standard 1|configure 0|configure 2000000|configure 500000|send standard 0x800|send extended 0x20000000|" +
      "send standard 1 1 2 3 4 5 6 7 8 9|remote standard 1 9|configure 500000 1|send standard 1";
    const rig = await make();
    expect(withoutOks(await run(rig, script))).toEqual([
      "Closed",
      ...Array(6).fill("InvalidArgument"),
      "Unsupported",
    ]);
    expect(rig.bus.frames).toEqual([]);
  });
}

describe.each([
  ["a simulated controller", controller],
  ["SLCAN", simulatedAdapter],
  ["SLCAN with timestamps", () => simulatedAdapter({ timestamps: true })],
  ["SLCAN with no replies", () => simulatedAdapter({ silent: true })],
])("the CAN contract on %s", (_, make) => contract(make));

describeWithSystem("the CAN contract on SLCAN over a pty", PTY_NEEDS, () =>
  contract(async () => adapterOn(new RealClock(), await ptyPair())),
);

describe("a CAN controller", () => {
  it("tells a missing acknowledgement from bus-off, and comes back", async () => {
    const rig = controller();
    rig.bus.node({ isListenOnly: true });
    rig.clock.at(10_000, () => (rig.bus.node(), rig.bus.inject("short")));
    rig.clock.at(30_000, () => rig.bus.inject("repair"));
    const script =
      "configure 500000|send standard 1|check|check|delay 10000|send standard 1|delay 20000|check|send standard 1|" +
      "configure 500000|send standard 2|check";
    expect(withoutOks(await run(rig, script))).toEqual([
      "NoAcknowledge",
      "BusFault",
      "BusOff",
      "BusOff",
      "BusOff",
    ]);
    expect(rig.bus.frames.map(({ id }) => id)).toEqual([2]);
  });

  it("reports an overrun and an unplugging", async () => {
    const rig = controller();
    rig.node.inject("overrun");
    const peer = rig.bus.node();
    rig.clock.at(10, () => [1, 2].forEach((id) => peer.post({ id })));
    rig.clock.at(500, () => rig.node.inject("unplug"));
    const script = "configure 500000|receive|time|check|delay 1000|send standard 1";
    expect(withoutOks(await run(rig, script))).toEqual(["002#", "198", "Overrun", "Disconnected"]);
  });

  it("loses no frame to a critical section, and is replayed", async () => {
    const rig = controller();
    const [peer, pieces, replayed] = [rig.bus.node(), [], []];
    for (const id of [1, 2, 3]) peer.post({ id, data: [id] });
    const record = (bytes) => void pieces.push(bytes.slice());
    const lines = await run(rig, "masked 900|receive 0|receive 0|receive 0", { record });
    await replay(pieces, { onPrint: (line) => replayed.push(line) });
    expect(lines).toEqual(["Busy", "001#01", "002#02", "003#03"]);
    expect(replayed).toEqual(lines);
  });

  it("checks what a table of callbacks gives, and refuses what it lacks", async () => {
    const frame = (id, length) => ({ id, data: new Uint8Array(length) });
    const frames = [
      frame(0x800, 0),
      frame(-1, 0),
      frame(1.5, 0),
      frame(1, 9),
      ...Array(5000).fill(frame(1, 1)),
    ];
    const can = {
      send() {},
      listen: (onFrame) => (frames.forEach((each) => onFrame(each)), () => {}),
    };
    const script = "configure 500000 1|check|configure 500000|receive|losses";
    expect(await run({ clock: new VirtualClock(), board: { can: { can } } }, script)).toEqual([
      "Unsupported",
      "Unsupported",
      "Ok",
      "001#00",
      "4996 4",
    ]);
  });
});

describe("SLCAN", () => {
  it("speaks the protocol, from an adapter left open in mid-line", async () => {
    const rig = simulatedAdapter();
    rig.near.send("S4\rO\rt12");
    const script =
      "delay 5000|configure 500000|send extended 0xabc 0x1f|remote standard 7 2|configure 83333|configure 10000 1";
    expect(withoutOks(await run(rig, script))).toEqual(["Unsupported"]);
    expect(rig.adapter.commands.slice(2)).toEqual([
      "t12C",
      "C",
      "S6",
      "O",
      "T00000ABC11F",
      "r0072",
      "C",
      "S0",
      "L",
    ]);
  });

  it("speaks the CANable's dialect, which has no replies, no L, and 750 kbit/s for S7", async () => {
    const rig = { ...simulatedAdapter({ silent: true }), settings: { canable: true } };
    const script = "configure 800000|configure 750000 1|configure 500000|delay 5000";
    expect(withoutOks(await run(rig, script))).toEqual(["Unsupported"]);
    expect(rig.adapter.commands.join(" ")).toMatch(/C S7 M1 O (C )+S6 M0 O$/);
  });

  it("reports the adapter's flags and refusals", async () => {
    const rig = simulatedAdapter();
    rig.clock.at(20_000, () => rig.adapter.inject("busOff"));
    const script =
      "configure 500000|check|send standard 1|delay 5000|check|delay 20000|send standard 1|configure 500000|check";
    expect(await run(rig, script)).toEqual([
      "Ok",
      "Ok",
      "Ok",
      "Ok",
      "BusFault",
      "Ok",
      "DeviceRefused",
      "Ok",
      "Ok",
    ]);
  });

  it("says Overrun when the bus outruns the serial line", async () => {
    const rig = simulatedAdapter();
    rig.bus.node({ replies: Array(60).fill({ id: 1, frame: { id: 2 } }) });
    expect((await run(rig, "configure 500000|send standard 1|delay 50000|check")).at(-1)).toBe(
      "Overrun",
    );
  });

  it("gives up on an adapter that is silent or unplugged", async () => {
    const rig = simulatedAdapter();
    rig.far.inject("unplug");
    rig.clock.at(61e6, () => rig.near.inject("unplug"));
    const script = "configure 500000|send standard 1|delay 2000000|configure 500000";
    expect(withoutOks(await run(rig, script))).toEqual(["BusTimeout", "Closed", "Disconnected"]);
  });

  it("drops a line that has lost bytes, though the rest would pass", async () => {
    const rig = simulatedAdapter();
    rig.clock.at(600, () =>
      Array(4)
        .fill("overrun")
        .forEach((fault) => rig.near.inject(fault)),
    );
    rig.far.send("t0012AABB1234\rt0020\r");
    expect(await run(rig, "receive|losses")).toEqual(["002#", "0 1"]);
  });
});

describe("a simulated bus", () => {
  it("sends frames that wait together in the order of arbitration", async () => {
    const { clock, bus } = controller();
    const order = [
      { id: 0x3ffff, isExtended: true },
      { id: 1 },
      { id: 1, isRemote: true },
      { id: 0x40000, isExtended: true },
      { id: 0x40000, isExtended: true, isRemote: true },
      { id: 2 },
    ];
    for (const frame of order.toReversed()) bus.node().post(frame);
    await clock.sleep(1000);
    expect(bus.frames).toMatchObject(order);
  });

  it("repeats a corrupt frame, and a node at another rate hears only errors", async () => {
    const { bus, node } = controller();
    const [peer, stranger] = [bus.node(), bus.node({ bitRate: 125_000 })];
    bus.inject("corrupt");
    await node.send({ id: 1, data: [1] });
    expect([bus.frames[0].timeUs, peer.received.length, stranger.received]).toEqual([220, 1, []]);
    expect(() => stranger.check()).toThrow(expect.objectContaining({ status: Status.BusFault }));
  });

  it("names the key of a wrong option", () => {
    const { bus } = controller();
    const replies = [{ id: 1, frame: { id: 2, data: [256] } }];
    expect(() => bus.node({ replies })).toThrow(/^replies\[0\].frame.data\[0\] must be/);
  });
});
