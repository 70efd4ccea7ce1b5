import { beforeAll, expect, it } from "vitest";

const FRAMES = [
  { id: 0x123, isExtended: false, isRemote: false, data: Uint8Array.of(1, 2, 3) },
  { id: 0x1fff_ffff, isExtended: true, isRemote: false, data: new Uint8Array(8).fill(0xff) },
  { id: 0, isExtended: false, isRemote: false, data: new Uint8Array(0) },
  { id: 0x7ff, isExtended: false, isRemote: true, data: new Uint8Array(4) },
];

export function canSuite({ run }) {
  beforeAll(() =>
    run(({ shell }) => {
      shell("ip link add vcan0 up type vcan");
      for (const name of ["can0", "can1"]) shell(`ip link set ${name} up type can bitrate 500000`);
    }),
  );

  it.each([
    ["vcan", "vcan0", "vcan0"],
    ["two SJA1000 controllers", "can0", "can1"],
  ])("carries each kind of frame over %s, with its time of arrival", async (_, from, to) => {
    const exchange = async ({ openCan, hold, clock, until }, from, to, frames) => {
      const [sender, receiver] = [
        await hold(openCan(from, { clock })),
        await hold(openCan(to, { clock })),
      ];
      for (const can of [sender, receiver])
        await can.configure({ bitRate: 500_000, isListenOnly: false });
      const [heard, own, timesUs] = [[], [], []];
      receiver.listen((frame, timeUs) => (heard.push(frame), timesUs.push(timeUs)));
      sender.listen((frame) => own.push(frame));
      const startUs = clock.nowUs();
      for (const frame of frames) await sender.send(frame);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2000);
      const wokenUs = clock.nowUs();
      await until(() => heard.length === frames.length);
      await receiver.check();
      return {
        heard,
        own,
        areTimed: timesUs.map((timeUs) => timeUs > startUs && timeUs < wokenUs - 1e6),
      };
    };
    expect(await run(exchange, from, to, FRAMES)).toEqual({
      heard: FRAMES,
      own: [],
      areTimed: FRAMES.map(() => true),
    });
  });

  it("refuses settings that are not the interface's, and gives the command", async () => {
    const refusals = await run(async ({ openCan, hold, clock, refusal, shell }) => {
      const can = await hold(openCan("can0", { clock }));
      shell("ip link set can1 down");
      return [
        await refusal(() => can.configure({ bitRate: 250_000, isListenOnly: false })),
        await refusal(() => can.configure({ bitRate: 500_000, isListenOnly: true })),
        ...(await Promise.all(
          ["can1", "can9", "lo"].map((name) => refusal(() => openCan(name, { clock }))),
        )),
      ];
    });
    expect(refusals).toEqual(
      [
        /^Unsupported: .*set to 500000 bit.s.*can0 up type can bitrate 250000/,
        /^Unsupported: .*not set to only listen.*listen-only on/,
        /^Disconnected: .*is down.*can1 up type can bitrate 500000/,
        /^NotFound: .*no such interface/,
        /^InvalidArgument: .*not a CAN interface/,
      ].map((pattern) => expect.stringMatching(pattern)),
    );
    const obey = async ({ openCan, hold, clock, shell }, commands) => {
      for (const line of commands) shell(line);
      await (
        await hold(openCan("can0", { clock }))
      ).configure({ bitRate: 500_000, isListenOnly: true });
    };
    await run(obey, refusals[1].match(/(?<=`sudo )[^`]+/g));
  });

  it("reports frames that the kernel dropped, once", async () => {
    const checks = await run(async ({ openCan, hold, clock, refusal }, frame) => {
      const [sender, receiver] = [
        await hold(openCan("vcan0", { clock })),
        await hold(openCan("vcan0", { clock })),
      ];
      for (let count = 0; count < 2000; count++) await sender.send(frame);
      return [await refusal(() => receiver.check()), await refusal(() => receiver.check())];
    }, FRAMES[0]);
    expect(checks).toEqual([expect.stringMatching(/^Overrun: .*frames were lost/), "no refusal"]);
  });

  it("hears an interface again that was removed and has come back", async () => {
    const outcome = await run(async ({ openCan, hold, clock, shell, refusal, until }, frame) => {
      const receiver = await hold(openCan("vcan0", { clock }));
      const heard = [];
      receiver.listen(({ id }) => heard.push(id));
      shell("ip link delete vcan0");
      const gone = await refusal(() => receiver.send(frame));
      shell("ip link add vcan0 up type vcan");
      const sender = await hold(openCan("vcan0", { clock }));
      await until(async () => (await sender.send(frame), heard.length > 0));
      return [gone, heard[0]];
    }, FRAMES[0]);
    expect(outcome).toEqual([expect.stringMatching(/^Disconnected/), 0x123]);
  });
}
