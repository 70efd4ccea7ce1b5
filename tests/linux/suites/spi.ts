import { expect, it } from "vitest";

export function spiSuite({ run }) {
  /** Each step is a number of bytes, and whether the device stays selected. */
  const exchange = async ({ openSpi, wires }, options, steps) => {
    const spi = await openSpi("/dev/spidev0.0", options);
    await spi.configure({ mode: 3, frequencyHz: 3_000_000 });
    const opening = wires();
    let isInverse = true;
    for (const [length, keepSelected] of steps) {
      const write = Uint8Array.from({ length }, (_, index) => index % 251);
      const read = await spi.transfer(write, keepSelected);
      isInverse &&= read.length === length && read.every((byte, at) => byte + write[at] === 255);
    }
    await spi.close();
    return { opening, isInverse, log: wires() };
  };
  const sent = (length) => `${length} bytes, mode 3, 3000000 Hz`;

  it("holds the select across transfers, and releases it with no bytes or at closing", async () => {
    const steps = [
      [2, false],
      [1, true],
      [3, true],
      [0, false],
      [4, true],
    ];
    expect(await run(exchange, {}, steps)).toMatchObject({
      isInverse: true,
      log: [
        ...["select", sent(2), "release"],
        ...["select", sent(1), sent(3), "release"],
        ...["select", sent(4), "release"],
      ],
    });
  });

  it("splits what spidev's buffer cannot hold, under one select", async () => {
    expect(await run(exchange, {}, [[9000, false]])).toMatchObject({
      isInverse: true,
      log: ["select", sent(4096), sent(4096), sent(808), "release"],
    });
  });

  it("selects by a GPIO line, after a real byte has moved the clock to its idle level", async () => {
    const { opening, ...rest } = await run(exchange, { chipSelect: 14 }, [
      [1, true],
      [2, false],
    ]);
    expect(opening.at(-1)).toBe(sent(1));
    expect(opening.filter((entry) => /select/.test(entry))).toEqual([]);
    expect(rest).toEqual({
      isInverse: true,
      log: ["gpio-select", sent(1), sent(2), "gpio-release"],
    });
  });
}
