import { describe, expect, it } from "vitest";
import { TickworkError } from "../../../../host/errors.js";
import { splitCells } from "../../../../host/formats/csv/cells.js";
import { ImuLogReader } from "../../../../host/formats/imu-log/reader.js";
import { joinRows } from "../../../../host/formats/imu-log/rows.js";
import { Random } from "../../../../host/sim/random.js";

const HEADER = "t,gx,gy,gz,ax,ay,az";
const PLAIN = `${HEADER},mx,my,mz
0,0.5,-0.25,1e-3,0.125,0,9.75,20,1.5,-40
0.01,1.5,2,3,4,5,6,,,
`;
const SAMPLES = `sensor,reportId,timeUs,sequence,accuracy,suspect,w,x,y,z,headingAccuracy,yaw,pitch,roll,other
accelerometer,1,2000,0,2,,,1,2,9.5,,,,,
gyroscope,2,1500,0,0,,,0.25,0,0,,,,,
stepCounter,17,2100,0,0,,,,,,,,,,steps=4
magneticField,3,2500,0,0,,,-3,-7,-46,,,,,
gyroscope,2,3500,1,0,true,,99,0,0,,,,,
`;

function read(input, options = {}, chunkBytes = Infinity) {
  const bytes = Buffer.from(input);
  const parts = [];
  const warnings = [];
  const onWarning = (message) => warnings.push(message);
  const reader = new ImuLogReader("", { strict: true, onWarning, ...options }, (rows) =>
    parts.push(rows),
  );
  for (let at = 0; at < bytes.length; at += chunkBytes)
    reader.push(bytes.subarray(at, at + chunkBytes));
  reader.end();
  return { rows: joinRows(parts), warnings };
}

const eachLine = (change) => PLAIN.replace(/.+/g, (line) => change(line.split(",")));
const continental = PLAIN.replaceAll(",", ";").replaceAll(".", ",");

it("reads each cell into its place", () => {
  const { rows, warnings } = read(PLAIN);
  expect([...rows.timesUs]).toEqual([0, 10_000]);
  expect(rows.gyroscope).toEqual(Float32Array.of(0.5, -0.25, 0.001, 1.5, 2, 3));
  expect([...rows.accelerometer]).toEqual([0.125, 0, 9.75, 4, 5, 6]);
  expect([...rows.magnetometer]).toEqual([20, 1.5, -40, NaN, NaN, NaN]);
  expect(warnings).toEqual([]);
});

it.each([
  ["CRLF", PLAIN.replaceAll("\n", "\r\n")],
  ["CR and no last line end", PLAIN.trimEnd().replaceAll("\n", "\r")],
  ["a byte-order mark", `\ufeff${PLAIN}`],
  ["UTF-16", Buffer.from(`\ufeff${continental}`, "utf16le")],
  ["big-endian UTF-16 with no mark", Buffer.from(PLAIN, "utf16le").swap16()],
  ["semicolons and decimal commas", continental],
  ["tabs and decimal commas", continental.replaceAll(";", "\t")],
  [
    "quoted decimal commas",
    eachLine((cells) => cells.map((cell) => `"${cell.replace(".", ",")}"`).join(",")),
  ],
  ["spaces around cells", eachLine((cells) => ` ${cells.join(" , ")} `)],
  ["capitals", PLAIN.toUpperCase()],
  ["another order", eachLine((cells) => cells.reverse().join(","))],
  [
    "a title and empty rows",
    `sep=;\n"Walk 3; t, gx\n;;;\n\n${continental.replaceAll("\n", "\n;;;\n\n")}`,
  ],
  ["comments", `# ${PLAIN.replace("\n", "\n# start\n")}`],
  [
    "a column of notes",
    eachLine((cells) => `"a, ""b""\nc",${cells.join(",")},`).replace(/^"[^]*?c"/, "notes"),
  ],
  ["a repeated header", PLAIN.replace("\n0.01", `\n${HEADER},mx,my,mz\n0.01`)],
  ["units in a code page", Buffer.from(PLAIN.replace("ax", "ax (m/s²)"), "latin1")],
  ["a true minus sign", PLAIN.replace("-40", "−40")],
])("gives the same for %s, however it is cut up", (_name, input) => {
  expect(read(input)).toEqual(read(PLAIN));
  expect(read(input, {}, 1)).toEqual(read(PLAIN));
});

it("takes units from the caller or from the header", () => {
  const given = read(`${HEADER}\n250,180,0,0,0,0,1`, {
    timeUnit: "ms",
    gyroscopeUnit: "deg/s",
    accelerometerUnit: "g",
  });
  expect(given.rows).toMatchObject({
    timesUs: Float64Array.of(250_000),
    seconds: Float64Array.of(0.25),
    gyroscope: Float32Array.of(Math.PI, 0, 0),
    accelerometer: Float32Array.of(0, 0, 9.80665),
  });
  expect(read("Time[ms]  gx(°/s)  gy gz ax ay az(g)\n250 180 0 0 0 0 1")).toEqual(given);
  expect(() => read("t (ms),gx,gy,gz,ax,ay,az", { timeUnit: "s" })).toThrow(
    "line 1: t is in ms, but the time unit is given as s",
  );
});

it("reads interleaved samples, and counts those that it does not use", () => {
  const { rows, warnings } = read(SAMPLES);
  const xOf = (vectors) => [...vectors.filter((_, at) => at % 3 === 0)];
  expect([...rows.seconds]).toEqual([0.002, 0.0015, 0.0021, 0.0025, 0.0035]);
  expect(xOf(rows.accelerometer)).toEqual([1, NaN, NaN, NaN, NaN]);
  expect(xOf(rows.gyroscope)).toEqual([NaN, 0.25, NaN, NaN, NaN]);
  expect(xOf(rows.magnetometer)).toEqual([NaN, NaN, NaN, -3, NaN]);
  expect(warnings).toEqual([
    "1 row of other sensors not used, the first on line 4",
    "1 reading skipped as suspect, the first on line 6",
  ]);
});

it("counts readings without a value or a new time", () => {
  expect(read(`${HEADER}\n0,0,0,0,0,0,9\n1,NaN,0,0,0,0,9\n1,0,0,0,0,0,9`).warnings).toEqual([
    "1 reading skipped for lack of a value, the first on line 3",
    expect.stringMatching(/^1 reading skipped for having the time of the one before.* line 4$/),
  ]);
});

it("keeps a reference only where the body is moving", () => {
  const { rows } = read(
    `${HEADER},qw,qx,qy,qz,moving\n0,0,0,0,0,0,9,1,0,0,0,0\n1,0,0,0,0,0,9,1,0,0,0,TRUE`,
  );
  expect([rows.reference[0], rows.reference[4]]).toEqual([NaN, 1]);
});

describe("a fault is named", () => {
  it.each([
    ["", "the file is empty"],
    [`${"title\n".repeat(1000)}${PLAIN}`, /no header in the first 1000 lines/],
    ["PK\x03\x04", /save it as CSV/],
    [HEADER, /no rows/],
    ["Walk\nt,gx,gy,ax,ay,az\n0,0,0,0,0,9", "line 2: the header lacks the column gz"],
    [`${HEADER},mx`, "line 1: the header lacks the columns my, mz"],
    [`${HEADER},GX`, "line 1: the header has the column gx twice"],
    [`${HEADER} (ft/s2)`, 'line 1: az is in "ft/s2"'],
    [`${HEADER}\n\n0,0,0x10,0,0,0,9`, 'line 3: gy is "0x10", which is not a number'],
    [`${HEADER}\n0.5,0,1e999,0,0,0,9`, 'line 2: gy is "1e999"'],
    [`${HEADER}\n0,0,"1"2,0,0,0,9`, "line 2: gy is"],
    [`${HEADER}\n#DIV/0!,0,0,0,0,0,9`, 'line 2: t is "#DIV/0!"'],
    [`${HEADER}\n0,0,,0,0,0,9`, "line 2: gy is empty"],
    [`${HEADER}\n,0,0,0,0,0,9`, "line 2: the time is missing"],
    [`${HEADER}\n1e20,0,0,0,0,0,9`, /line 2: the time \d+ is too large/],
    [`${HEADER}\n0,0,0,0,0,0,9,81`, "line 2: it has 8 cells, but the header on line 1 has 7"],
    [`${HEADER}\n0,0,0,0,0,9`, "line 2: it has 6 cells"],
    [`${HEADER}\n0,"0,0,0,0,0,9\n1,0,0,0,0,0,9`, "line 2: a quote is never closed"],
    [`${HEADER}\n${"1".repeat(70_000)}`, "line 2: it is longer than the limit"],
    [
      `${HEADER}\n0.5,0,0,0,0,0,"1,002"`,
      'line 2: "1,002" has a comma, but "0.5" on line 2 has a point',
    ],
    [`${HEADER}\n0,0,0,0,0,0,"1,002"`, 'line 2: "1,002" could be a fraction or thousands'],
    [`${HEADER}\n"1,234.5",0,0,0,0,0,9`, /line 2: .* without thousands separators/],
    [
      `${HEADER}\n2,0,0,0,0,0,9\n1.5,0,0,0,0,0,9`,
      "line 3: time runs backwards, to 1.5 from 2 on line 2",
    ],
    [`${SAMPLES}gyroscope,2,1400,0,0,,,0,0,0,,,,,`, "line 7: the gyroscope's time runs backwards"],
    [
      SAMPLES.replace("gyroscope", "<b>gyroscope"),
      'line 3: "<b>gyroscope" is not the name of a sensor',
    ],
  ])("in file %#", (input, message) => {
    expect(() => read(input)).toThrow(message);
  });

  it("in randomly damaged files, or they are read", () => {
    const random = new Random(5);
    const alphabet = Buffer.from(',;"\n\r\t .-e#0\0\xff', "latin1");
    const crashes = [];
    for (let round = 0; round < 1000; round++) {
      const bytes = Buffer.from(round % 2 ? PLAIN : SAMPLES);
      for (let hit = 0; hit < 3; hit++)
        bytes[random.below(bytes.length)] = alphabet[random.below(alphabet.length)];
      try {
        read(bytes, { strict: round % 4 < 2 });
      } catch (error) {
        if (!(error instanceof TickworkError)) crashes.push(error);
      }
    }
    expect(crashes).toEqual([]);
  });
});

it("splits quoted cells", () => {
  expect(splitCells('a, "b,""c""",,""', ",")).toEqual(["a", 'b,"c"', "", ""]);
  expect(splitCells('a,"b', ",")).toBeNull();
});
