import { describe, expect, it } from "vitest";
import { NmeaReader } from "../../../host/gps/nmea.js";
import { bytesOf, epochs, gga, gll, line, PLACE, read, rmc, secondsOf } from "./support.js";

const datesOf = (text) => read(text).fixes.map(({ utcMs }) => utcMs && new Date(utcMs).toJSON());

describe("sentences", () => {
  it.each(["GP", "GN", "GL", "GA", "GB", "BD", "QZ", "II"])(
    "are merged from talker %s",
    (talker) => {
      expect(read(gga("120000.25", talker) + rmc("120000.250", "010626", talker)).fixes).toEqual([
        {
          isValid: true,
          mode: "autonomous",
          latitude: 46.5,
          longitude: 8.25,
          altitudeM: 812.5,
          speedMps: expect.closeTo(1.852, 9),
          courseDegrees: 45.5,
          hdop: 1.2,
          satellites: 7,
          utcMs: Date.UTC(2026, 5, 1, 12, 0, 0, 250),
          timeOfDayMs: 43_200_250,
        },
      ]);
    },
  );

  it.each([
    ["GPRMC,120000,A,0030.0,S,17945.0,W,,,010626,,", { latitude: -0.5, longitude: -179.75 }],
    ["GPRMC,120000,A,0000.0,S,00000.0,W,,,010626,,", { latitude: 0, longitude: 0 }],
    ["GPRMC,120000,A,4559.9,N,00860.0,E,,,010626,,", { longitude: 9, speedMps: null }],
    [`GPRMC,120000,A,${PLACE},0,360.0,000000,,`, { courseDegrees: 0, speedMps: 0, utcMs: null }],
    [`GPRMC,120000,V,${PLACE},1,2,010626,,`, { isValid: false, latitude: null, speedMps: null }],
    [`GPRMC,120000,A,${PLACE},1,2,010626,,`, { isValid: true, mode: null }],
    [`GPRMC,120000,A,${PLACE},1,2,010626,,,N`, { isValid: false, mode: null }],
    [`GPRMC,120000,A,${PLACE},1,2,010626,,,E`, { isValid: true, mode: "estimated" }],
    [`GPRMC,120000,A,${PLACE},1,2,010626,,,R,V`, { mode: "differential" }],
    [`GPGLL,${PLACE},120000,A,N`, { isValid: false }],
    [`GPGLL,${PLACE},120000,A,M`, { mode: "manual" }],
    [`GNGNS,120000,${PLACE},ENA,07,1,5,,,`, { mode: "autonomous" }],
    ...["differential", "estimated", "manual", "simulated"].map((mode, index) => [
      `GPGGA,120000,${PLACE},${5 + index},00,99.99,5,M,,,,`,
      { isValid: true, mode },
    ]),
    ["GPRMC,120000,A,,,,,,,010626,,", { isValid: false, utcMs: Date.UTC(2026, 5, 1, 12) }],
    [
      `GPGGA,120000,${PLACE},4,,0.0,-12.5,M,,,,`,
      { altitudeM: -12.5, hdop: null, satellites: null },
    ],
    [`GPGGA,120000,${PLACE},0,02,9.9,5,M,,,,`, { isValid: false, altitudeM: null, satellites: 2 }],
    [`GPGGA,120000,${PLACE},1,05,1,300,F,,,,`, { isValid: true, altitudeM: null }],
    [`GNGNS,120000,${PLACE},NAN,13,0.9,250.5,50.0,,`, { altitudeM: 250.5, satellites: 13 }],
    [`GNGNS,120000,${PLACE},NNN,00,,,,,`, { isValid: false }],
    [`GPGLL,${PLACE}`, { isValid: true, latitude: 46.5, timeOfDayMs: null }],
    [`GPGLL,${PLACE},120000,V,N`, { isValid: false }],
  ])("%s", (body, fix) => {
    expect(read(line(body)).fixes).toMatchObject([fix]);
  });

  it.each([
    ["GPVTG,90.5,T,88.0,M,3.6,N,6.7,K,A", 90.5, expect.closeTo(1.852, 9)],
    ["GPVTG,,T,,M,,N,7.2,K", null, expect.closeTo(2, 9)],
    ["GPVTG,90.5,88.0,3.6,6.7", 90.5, expect.closeTo(1.852, 9)],
    ["GPVTG,0.0,T,,M,0.0,N,0.0,K,N", null, null],
  ])("%s gives a velocity to GGA", (body, courseDegrees, speedMps) => {
    expect(read(gga("120000") + line(body)).fixes).toMatchObject([{ courseDegrees, speedMps }]);
  });

  it("adds up the satellites of each constellation's GSA, where there is no GGA", () => {
    const lists =
      line("GNGSA,A,3,01,02,03,,,,,,,,,,2.0,1.5,1.1,1") +
      line("GNGSA,A,3,70,71,,,,,,,,,,,2.0,1.5,1.1,2");
    const { fixes } = read(epochs(5, (time) => rmc(time) + lists));
    expect(fixes).toMatchObject(Array(5).fill({ satellites: 5, hdop: 1.5 }));
  });

  it("passes over other kinds, however long", () => {
    const others = ["PGRMC,A,218.8,100,,,,,,A,3,1,2,4,30", `PUBX,03${",12".repeat(300)}`, ""];
    expect(read(others.map(line).join(""))).toMatchObject({
      fixes: [],
      counts: { sentences: 3, rejected: 0 },
    });
  });
});

describe("rejection", () => {
  const good = rmc("120000");
  const altered = (from, to) => line(good.slice(1, -5).replace(from, to));

  it.each([
    ["badChecksum", good.replace("46", "47")],
    ["noChecksum", `${good.slice(0, -5)}\r\n`],
    ["cutOff", good.slice(0, 30)],
    ["cutOff", `${good.slice(0, -3)}\r\n`],
    ["cutOff", good.replace("46", "4\0\x006")],
    ["badField", altered("4630", "9030")],
    ["badField", altered("4630", "4661")],
    ["badField", altered("00815", "18015")],
    ["badField", altered(",N,", ",,")],
    ["badField", altered("120000", "240000")],
    ["badField", altered("120000", "126000")],
    ["badField", altered("120000", "1200")],
    ["badField", altered("010626", "290226")],
    ["badField", altered("010626", "011326")],
    ["badField", altered("3.6", "3.6.1")],
    ["badField", altered("3.6", "-3.6")],
    ["badField", altered("3.6", `3.${"6".repeat(200)}`)],
    ["badField", altered(/,45.5.*/, "")],
  ])("counts %s for %j, and takes the next sentence", (reason, bad) => {
    const { fixes, counts } = read(bad + rmc("120001"));
    expect(secondsOf(fixes)).toEqual([1]);
    expect(counts).toMatchObject({ [reason]: 1, rejected: 1, sentences: 1 });
  });

  it("needs no line endings, and takes small letters in a checksum and text around a sentence", () => {
    const small = (text) => text.replace(/\*..\r\n/, (end) => end.toLowerCase().trim());
    const { fixes, counts } = read(epochs(20, (time) => `log: ${small(rmc(time))}`));
    expect(fixes).toHaveLength(20);
    expect(counts).toMatchObject({ rejected: 0, strayBytes: 80 });
  });

  it("refuses text in place of bytes", () => {
    expect(() => new NmeaReader().push(good)).toThrow(/Uint8Array/);
  });
});

describe("dates", () => {
  it.each([
    ["120000", "060180", "1980-01-06T12:00:00.000Z"],
    ["120000", "290200", "2000-02-29T12:00:00.000Z"],
    ["120000", "311279", "2079-12-31T12:00:00.000Z"],
    ["235960", "311216", "2017-01-01T00:00:00.000Z"],
  ])("%s on %s is %s", (time, date, expected) => {
    expect(datesOf(rmc(time, date))).toEqual([expected]);
  });

  const midnight = ["2026-12-31T23:59:59.000Z", "2027-01-01T00:00:00.000Z"];

  it.each([
    ["RMC", gga("235959") + rmc("235959", "311226") + gga("000000") + rmc("000000", "010127")],
    ["an earlier RMC", rmc("235959", "311226") + rmc("000000", "")],
    ["an earlier ZDA", line("GPZDA,235958,31,12,2026,,") + gga("235959") + gga("000000")],
    ["a later ZDA", gga("235959") + line("GPZDA,000000,01,01,2027,-5,00") + gga("000000")],
  ])("cross midnight by %s", (_, text) => {
    expect(datesOf(text)).toEqual(midnight);
  });

  it("go on for days from one ZDA", () => {
    const day = ["060000", "140000", "220000"].map((time) => gga(time)).join("");
    const dates = datesOf(line("GPZDA,050000,27,02,2028,,") + day.repeat(4));
    expect(dates.at(-1)).toBe("2028-03-01T22:00:00.000Z");
  });

  it("are not taken over from an RMC without a fix", () => {
    const text = line("GPRMC,115959,V,,,,,,,060180,,,N") + rmc("120000", "");
    expect(datesOf(text)[1]).toBeNull();
  });
});

describe("epochs", () => {
  const vtg = line("GPVTG,90.5,T,,M,3.6,N,6.7,K,A");

  it.each([1, 2, 3, 9])("all %i come from a receiver with only GGA, or only GLL", (count) => {
    for (const kind of [gga, gll])
      expect(secondsOf(read(epochs(count, (time) => kind(time))).fixes)).toEqual([
        ...Array(count).keys(),
      ]);
  });

  it.each([
    ["RMC and GGA", 0, (time) => rmc(time) + gga(time)],
    ["RMC", 2, (time) => rmc(time)],
    ["GGA and VTG", 3, (time) => gga(time) + vtg],
  ])("of %s come with their last byte, from number %i on", (_, first, epoch) => {
    const reader = new NmeaReader();
    for (let second = 0; second < 8; second++) {
      const fixes = reader.push(bytesOf(epoch(`12000${second}`)));
      if (second < first) continue;
      expect(secondsOf(fixes).at(-1)).toBe(second);
      expect(fixes.at(-1).speedMps).toBeCloseTo(1.852);
    }
  });

  it("leave out a fragment at the start, and one whose RMC was lost", () => {
    const text = epochs(6, (time, index) => (index % 3 ? rmc(time) : "") + gga(time));
    const { fixes, counts } = read(text);
    expect(secondsOf(fixes)).toEqual([1, 2, 4, 5]);
    expect(counts.skippedEpochs).toBe(2);
  });

  it("keep one whose GGA was lost, and do not stop waiting for the next", () => {
    const { fixes } = read(epochs(6, (time, index) => rmc(time) + (index === 3 ? "" : gga(time))));
    expect(fixes.map((fix) => fix.altitudeM)).toEqual([812.5, 812.5, 812.5, null, 812.5, 812.5]);
  });

  it("all come, with dates, when RMC is rare or stops", () => {
    const { fixes } = read(
      epochs(20, (time, index) => gga(time) + (index % 5 || index > 10 ? "" : rmc(time))),
    );
    expect(fixes.map(({ utcMs }) => (utcMs - Date.UTC(2026, 5, 1, 12)) / 1000)).toEqual([
      ...Array(20).keys(),
    ]);
  });

  it("come again when RMC stops on a receiver that pauses after each", () => {
    const reader = new NmeaReader();
    const texts = [
      rmc("120000"),
      ...["120002", "120004", "120006", "120008"].map((time) => gga(time)),
    ];
    const fixes = texts.flatMap((text) => [...reader.push(bytesOf(text)), ...reader.end()]);
    expect(secondsOf(fixes)).toEqual([0, 6, 8]);
  });

  it.each([rmc, gga])("are not made by a GLL that is stamped later", (main) => {
    const text = epochs(12, (time, index) => (index % 2 ? gll(time) : main(time)));
    expect(secondsOf(read(text).fixes)).toEqual([0, 2, 4, 6, 8, 10]);
  });

  it("have an altitude where RMC and GGA take turns, unless it is stale", () => {
    const text = gga("235959") + rmc("000000") + gga("000001") + rmc("000009");
    expect(read(text).fixes).toMatchObject([
      { altitudeM: 812.5, satellites: 7 },
      { altitudeM: null },
    ]);
  });

  it("are one for GGA and GNS", () => {
    const gns = (time) => line(`GNGNS,${time},${PLACE},AA,19,0.9,812.5,48.0,,`);
    const { fixes } = read(epochs(5, (time) => gga(time, "GN") + gns(time)));
    expect(fixes).toMatchObject(Array(5).fill({ satellites: 19 }));
  });

  it("are one for two talkers, and for times of different precision", () => {
    const text = epochs(4, (time) => gga(`${time}.48`) + gga(`${time}.48`, "GL") + rmc(time));
    expect(read(text).fixes).toMatchObject(Array(4).fill({ altitudeM: 812.5 }));
  });

  it("are told apart within a second, and with no time at all", () => {
    expect(read(rmc("120000.0") + gga("120000.2")).fixes).toMatchObject([{ altitudeM: null }]);
    expect(read((rmc("120000") + gga("120000")).repeat(5)).fixes).toHaveLength(5);
    const cold = line("GPGGA,,,,,,0,,,,M,,M,,") + line("GPRMC,,V,,,,,,,,,,N");
    expect(read(cold.repeat(3)).fixes).toMatchObject(
      Array(3).fill({ isValid: false, utcMs: null }),
    );
  });
});
