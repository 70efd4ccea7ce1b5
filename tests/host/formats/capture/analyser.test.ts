// Exports of one conversation, with other chips on the bus. sigrok's come from sigrok-cli itself.

import { execFileSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import { CaptureReader } from "../../../../host/index.js";
import { scratchFolder } from "../../../support/command.js";
import { command, describeWithSystem } from "../../../support/system.js";

const folder = scratchFolder();
const REQUEST = [6, 0, 2, 0, 0xf9, 0];
const report = (count) => [
  19,
  0,
  3,
  count,
  0xfb,
  0,
  0,
  0,
  0,
  1,
  count,
  3,
  0,
  0x20 + count,
  1,
  2,
  0,
  0xc8,
  9,
];
/** A header read, and then the cargo under a header of its own. */
const inTwo = (count) => [
  report(count).slice(0, 4),
  report(count)
    .with(1, 0x80)
    .with(3, count + 1),
];
const READS = [report(0), ...inTwo(1), ...inTwo(3), report(5)];
const I2C = [
  { address: 0x4a, isRead: true, bytes: [0x19, 0x80, 3, 0, 1] },
  { address: 0x4b, isRead: false, bytes: REQUEST },
  ...READS.flatMap((bytes) => [
    { address: 0x68, isRead: false, bytes: [0x3b] },
    { address: 0x68, isRead: true, bytes: report(9) },
    { address: 0x4b, isRead: true, bytes, isWanted: true },
  ]),
].map((each, index) => ({ ...each, startUs: 1000 * (index + 1) }));
const zeros = (bytes) => bytes.map(() => 0);
const SPI = [
  { mosi: REQUEST, miso: zeros(REQUEST) },
  ...READS.flatMap((miso, index) => [
    ...(miso[1] === 0 ? [{ mosi: [0x8f, 0, 0], miso: [0xff, 0x6c, index + 9] }] : []),
    { mosi: zeros(miso), miso, isWanted: true },
  ]),
].map((each, index) => ({ ...each, startUs: 1000 * (index + 1) }));

const hex = (byte) => `0x${byte.toString(16).toUpperCase().padStart(2, "0")}`;

function read(text, options) {
  const found = { transfers: [], timesUs: [], notices: [] };
  const sink = {
    transfer: (bytes, timeUs) => (found.transfers.push([...bytes]), found.timesUs.push(timeUs)),
    notice: (message) => found.notices.push(message),
    problem: (message, line) => found.notices.push(`${line}: ${message}`),
  };
  const reader = new CaptureReader(sink, options);
  reader.push(Buffer.from(text));
  reader.end();
  return found;
}

function expectReads({ transfers, timesUs }, traffic, isTimed = true) {
  expect(transfers).toEqual(READS);
  const wantedUs = traffic.filter(({ isWanted }) => isWanted).map(({ startUs }) => startUs);
  expect(timesUs).toEqual(
    wantedUs.map((startUs) => (isTimed ? expect.closeTo(startUs, -2) : null)),
  );
}

describe("Saleae", () => {
  const table = (spell = hex, traffic = I2C) =>
    `name,type,start_time,duration,"data","ack","address","read"\n${traffic
      .map(({ address, isRead, bytes, startUs }) => {
        const row = (type, rest) => `"I2C","${type}",${startUs / 1e6},1e-06,${rest}\n`;
        return [
          row("start", ",,,"),
          row("address", `,true,${spell(address)},${isRead}`),
          ...bytes.map((byte) => row("data", `${spell(byte)},true,,`)),
          row("stop", ",,,"),
        ].join("");
      })
      .join("")}`;
  const i2cRows = (idOf, addressOf) =>
    `Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK\n${I2C.flatMap((each, id) =>
      each.bytes.map(
        (byte, at) =>
          `${each.startUs / 1e6},${idOf(id)},${hex(addressOf(each))},${hex(byte)},${each.isRead ? "Read" : "Write"},${each.isRead && at === each.bytes.length - 1 ? "NAK" : "ACK"}\n`,
      ),
    ).join("")}`;
  const spiRows = (idOf, names = "MOSI,MISO") =>
    `Time [s],Packet ID,${names}\n${SPI.flatMap(({ mosi, miso, startUs }, id) => miso.map((byte, at) => `${startUs / 1e6},${idOf(id)},${hex(mosi[at])},${hex(byte)}\n`)).join("")}`;

  it.each([
    ["a table", table(), I2C],
    ["a table in decimal", table(String), I2C],
    ["a table in binary", table((byte) => `0b${byte.toString(2)}`), I2C],
    ["I2C rows", i2cRows(String, ({ address }) => address), I2C],
    [
      "I2C rows with one packet id and 8-bit addresses",
      i2cRows(
        () => 0,
        ({ address, isRead }) => 2 * address + isRead,
      ),
      I2C,
    ],
    ["SPI rows", spiRows(String), SPI],
    ["SPI rows with no chip select", spiRows(() => ""), SPI],
  ])("%s", (_, text, traffic) => expectReads(read(text), traffic));

  it("takes the first of two BNO08x, or the one that is asked for", () => {
    const text = table(hex, [
      ...I2C,
      { address: 0x4a, isRead: true, bytes: report(7), startUs: 1e5 },
    ]);
    expect(read(text).notices).toEqual([expect.stringContaining("give --address 0x4a")]);
    expect(read(text, { address: 0x4a }).transfers).toEqual([report(7)]);
  });

  it.each([
    [
      table(
        hex,
        I2C.filter(({ address }) => address === 0x68),
      ),
      /its traffic is with 0x68/,
    ],
    [table((byte) => `\\x${byte.toString(16)}`), /line 3: address is .* export in hexadecimal/],
    [spiRows(String, "MISO,MOSI").replaceAll("0xF9", "0x00"), /MISO and MOSI are not swapped/],
  ])("says why it finds nothing: %#", (text, message) => expect(() => read(text)).toThrow(message));
});

describeWithSystem("sigrok", [command("sigrok-cli")], () => {
  /** At 1 MHz, with a bit for each wire. */
  function waveform(name, idle, traffic, draw) {
    const samples = Buffer.alloc(traffic.at(-1).startUs + 1000, idle);
    for (const each of traffic) samples.set(draw(each), each.startUs);
    return folder.write(name, samples);
  }
  const bitsOf = (byte) => [7, 6, 5, 4, 3, 2, 1, 0].map((bit) => (byte >> bit) & 1);
  const i2c = waveform("i2c", 0b11, I2C, ({ address, isRead, bytes }) => {
    const bits = [2 * address + isRead, ...bytes].flatMap((byte, at) => [
      ...bitsOf(byte),
      Number(isRead && at === bytes.length),
    ]);
    return [0b01, ...bits.flatMap((bit) => [2 * bit, 2 * bit + 1, 2 * bit]), 0, 0b01];
  });
  const spi = waveform("spi", 0b1001, SPI, ({ mosi, miso }) => {
    const levels = miso.flatMap((byte, at) =>
      bitsOf(byte).map((bit, place) => 4 * bit + 2 * bitsOf(mosi[at])[place]),
    );
    return [1, ...levels.flatMap((level) => [level, level + 1]), 1];
  });
  const SPI_PINS = "spi:clk=0:mosi=1:miso=2:cpol=1:cpha=1";
  const sigrok = (file, words) =>
    execFileSync("sigrok-cli", [
      "-I",
      "binary:samplerate=1000000",
      "-i",
      file,
      "-P",
      ...words.split(" "),
    ]);

  describe.each(
    [
      [i2c, "i2c:scl=0:sda=1"],
      [
        i2c,
        "i2c:scl=0:sda=1:address_format=unshifted -A i2c=address-read:address-write:data-read:data-write",
      ],
      [spi, `${SPI_PINS}:cs=3`],
      [spi, `${SPI_PINS} -A spi=miso-data`],
      [spi, `${SPI_PINS}:cs=3 -A spi=miso-data:mosi-data`],
      [spi, `${SPI_PINS}:cs=3 -A spi=miso-transfer:mosi-transfer`],
    ].map(([file, words]) => ({ file, words, traffic: file === i2c ? I2C : SPI })),
  )("-P $words", ({ file, words, traffic }) => {
    it("as text", () => expectReads(read(sigrok(file, words)), traffic, false));
    it("as a trace", () =>
      expectReads(read(sigrok(file, `${words} --protocol-decoder-jsontrace`)), traffic));
    it("with sample numbers", () => {
      const text = sigrok(file, `${words} --protocol-decoder-samplenum`);
      expectReads(read(text, { sampleRateHz: 1e6 }), traffic);
      expect(read(text).notices).toEqual([expect.stringContaining("--sample-rate")]);
    });
  });
});

describe("debug prints", () => {
  const WHOLE = [0, 1, 2].map(report);
  const spaced = (bytes) => Buffer.from(bytes).toString("hex").replace(/../g, "$& ");
  const wrapped = (bytes, width, print) =>
    Array.from({ length: Math.ceil(bytes.length / width) }, (_, at) =>
      print(bytes.slice(at * width, (at + 1) * width), at * width),
    ).join("\n");
  const bare = (bytes) => bytes.map((byte) => byte.toString(16)).join(" ");

  it.each([
    [
      "ESP-IDF's hex",
      (bytes) =>
        wrapped(
          bytes,
          16,
          (part) => `\x1b[0;32mI (1234) face: ${spaced(part)}\x1b[0m\nW (1240) wifi: 12 34 beacon`,
        ),
    ],
    [
      "ESP-IDF's dump",
      (bytes) =>
        wrapped(
          bytes,
          16,
          (part, at) => `D (99) imu: 0x3ffb42${at ? 90 : 80}   ${spaced(part).padEnd(50)} |....|`,
        ),
    ],
    ["hex wrapped at 8", (bytes) => wrapped(bytes, 8, spaced)],
    [
      "a header and its data",
      (bytes) => `SHTP header: ${bare(bytes.slice(0, 4))}\nSHTP data: ${bare(bytes.slice(4))}`,
    ],
    [
      "a header and its payload",
      (bytes) =>
        `Header: ${bytes.slice(0, 4).map(hex).join(", ")}\nPayload: ${bytes.slice(4).map(hex).join(", ")}`,
    ],
    ["decimal", (bytes) => bytes.join(" ")],
    ["a decimal list", (bytes) => `rx2: [${bytes.join(", ")}]\n10, 0, 3, 40, 251`],
  ])("%s", (_, print) =>
    expect(read(WHOLE.map(print).join("\n"))).toMatchObject({ transfers: WHOLE, notices: [] }),
  );
});
