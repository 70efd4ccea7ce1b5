import { expect, it } from "vitest";
import { COMMAND, jsonLines } from "../../support/command.js";

const counting = (length) => Array.from({ length }, (_, index) => (index + 1) % 256);

export function i2cSuite({ run }) {
  const stubBus = () =>
    run(({ shell }) => `/dev/${/i2c-\d+/.exec(shell("grep -l stub /sys/class/i2c-dev/*/name"))}`);

  /** Writes `data` at address 16 of a memory, and reads `length` bytes back. */
  const writeAndRead = async ({ openI2c, hold, wires }, path, address, data, length) => {
    const bus = await hold(openI2c(path));
    await bus.transfer(address, Uint8Array.of(16, ...data), 0);
    return { read: [...(await bus.transfer(address, Uint8Array.of(16), length))], log: wires() };
  };

  it.each([1, 32, 33, 256])(
    "joins a write to a read of %i bytes by a repeated START",
    async (length) => {
      expect(await run(writeAndRead, "/dev/i2c-20", 0x50, counting(length), length)).toEqual({
        read: counting(length),
        log: [`write ${length + 1}`, `write 1 read ${length}`],
      });
    },
  );

  it("makes plain reads of up to 8192 bytes, and probes an EEPROM with a read", async () => {
    const outcome = await run(async ({ openI2c, hold, wires }) => {
      const bus = await hold(openI2c("/dev/i2c-20"));
      await bus.transfer(0x50, new Uint8Array(0), 0);
      return [(await bus.transfer(0x50, new Uint8Array(0), 8192)).length, wires()];
    });
    expect(outcome).toEqual([8192, ["read 1", "read 8192"]]);
  });

  it.each([1, 2, 3, 32])(
    "writes and reads %i bytes on an SMBus-only controller",
    async (length) => {
      const { read } = await run(writeAndRead, await stubBus(), 0x1c, counting(length), length);
      expect(read).toEqual(counting(length));
    },
  );

  it("says what an SMBus-only controller cannot do, and that nothing answers", async () => {
    const refusals = await run(
      async ({ openI2c, hold, refusal }, path) => {
        const [smbus, plain] = [await hold(openI2c(path)), await hold(openI2c("/dev/i2c-20"))];
        return [
          await refusal(() => smbus.transfer(0x1c, Uint8Array.of(0), 33)),
          await refusal(() => smbus.transfer(0x1d, Uint8Array.of(0), 1)),
          await refusal(() => plain.transfer(0x1d, Uint8Array.of(0), 1)),
        ];
      },
      await stubBus(),
    );
    expect(refusals).toEqual([
      expect.stringMatching(/^Unsupported: .*SMBus only/),
      expect.stringMatching(/^AddressNak: .*nothing answers.*ENODEV/),
      expect.stringMatching(/^AddressNak: .*nothing answers.*EREMOTEIO/),
    ]);
  });

  it("keeps off an address from the moment that a kernel driver holds it", async () => {
    const refusals = await run(async ({ openI2c, hold, refusal, fs }) => {
      const bus = await hold(openI2c("/dev/i2c-20"));
      const read = (length) => refusal(() => bus.transfer(0x48, Uint8Array.of(0), length));
      const before = await read(2);
      fs.writeFileSync("/sys/bus/i2c/devices/i2c-20/new_device", "ads1115 0x48");
      return [before, await read(2), await read(34)];
    });
    const busy = expect.stringMatching(/^Busy: .*kernel driver/);
    expect(refusals).toEqual(["no refusal", busy, busy]);
  });

  const scan = async (bus) => {
    const line = `${COMMAND} scan --bus ${bus} --format jsonl`;
    const text = await run(({ shell }, line) => shell(`${process.execPath} ${line}`), line);
    return jsonLines(text).map(({ address, device }) => `${address} ${device}`);
  };

  it("is scanned past an address that the kernel holds", async () => {
    expect(await scan("/dev/i2c-20")).toEqual([
      ...["0x48 held by the kernel (ads1115)", "0x50 unknown", "0x60 unknown"],
    ]);
  });

  it("is scanned whatever error its adapter gives for an absent device", async () => {
    for (const bus of ["/dev/i2c-21", "/dev/i2c-22"])
      expect(await scan(bus)).toEqual(["0x48 unknown", "0x50 unknown", "0x60 unknown"]);
    expect(await scan(await stubBus())).toEqual(["0x1c unknown"]);
  });
}
