// One made-up motion, written as each tool would write it.

import { describe, expect, it } from "vitest";
import { ImuLogs } from "../../../../host/index.js";
import { joinRows } from "../../../../host/formats/imu-log/rows.js";

const [DEGREES, G] = [180 / Math.PI, 1 / 9.80665];
const ROWS = Array.from({ length: 40 }, (_, index) => ({
  index,
  g: [0.5 + index / 64, -0.25, 0.125],
  a: [1.5, -2 - index / 32, 9.5],
  m: [20, 5 + index / 16, -40],
}));
const times = (vector, scale) => vector.map((part) => part * scale);
const clock = (index, fromMs = 36e6) => new Date(fromMs + 10 * index).toISOString().slice(11, 23);
const axes = (name) =>
  [..."xyz"].map((axis) => name.replace("?", axis).replace("!", axis.toUpperCase()));
const numbered = (name) => [0, 1, 2].map((axis) => name.replace("?", axis));
const table = (header, row, separator = ",") =>
  [header.flat().join(separator), ...ROWS.map((each) => row(each).flat().join(separator)), ""].join(
    "\n",
  );
const plain = ({ index, g, a }) => [index / 100, g, a];
const withField = (row) => [...plain(row), row.m];
const OWN = ["t", axes("g?"), axes("a?")];

async function read(files, options = {}) {
  const warnings = [];
  const named = Object.entries(typeof files === "string" ? { log: files } : files);
  const logs = new ImuLogs(
    named.map(([name, text]) => ({
      name,
      chunks: text.match(/[^]{1,700}/g).map((part) => Buffer.from(part)),
    })),
    { ...options, onWarning: (message) => warnings.push(message) },
  );
  const parts = [];
  for await (const rows of logs) parts.push(rows);
  return { rows: joinRows(parts), warnings, sources: logs.sources };
}

function expectTheMotion({ rows }, hasField = false) {
  const close = (name) => ROWS.flatMap((row) => row[name].map((part) => expect.closeTo(part, 4)));
  expect([...rows.timesUs].map((timeUs) => timeUs - rows.timesUs[0])).toEqual(
    ROWS.map(({ index }) => index * 10_000),
  );
  expect([...rows.gyroscope]).toEqual(close("g"));
  expect([...rows.accelerometer]).toEqual(close("a"));
  expect([...rows.magnetometer]).toEqual(hasField ? close("m") : Array(120).fill(NaN));
}

const sensorLogger = (name) =>
  table(["time,seconds_elapsed,z,y,x"], (row) => [
    1700000000000000000n + BigInt(row.index * 1e7),
    row.index / 100,
    row[name].toReversed(),
  ]);

it.each([
  [
    "x-io",
    true,
    table(
      [
        "Time (s)",
        axes("Gyroscope ! (deg/s)"),
        axes("Accelerometer ! (g)"),
        axes("Magnetometer ! (uT)"),
      ],
      ({ index, g, a, m }) => [index / 100, times(g, DEGREES), times(a, G), m],
    ),
  ],
  [
    "x-io",
    true,
    {
      "Inertial.csv": table(
        ["Timestamp (us)", axes("Gyroscope ! (deg/s)"), axes("Accelerometer ! (g)")],
        ({ index, g, a }) => [index * 1e4, times(g, DEGREES), times(a, G)],
      ),
      "Magnetometer.csv": table(["Timestamp (us)", axes("! Axis (a.u.)")], ({ index, m }) => [
        index * 1e4,
        m,
      ]),
    },
  ],
  [
    "EuRoC",
    false,
    table(
      ["#timestamp [ns]", axes("w_RS_S_? [rad s^-1]"), axes("a_RS_S_? [m s^-2]")],
      ({ index, g, a }) => [1403636579758555000n + BigInt(index * 1e7), g, a],
    ),
  ],
  [
    "ROS",
    false,
    table(
      [
        "%time,field.header.stamp,field.header.frame_id",
        axes("field.orientation.?"),
        axes("field.angular_velocity.?"),
        numbered("field.angular_velocity_covariance?"),
        axes("field.linear_acceleration.?"),
      ],
      ({ index, g, a }) => [
        5,
        1600000000000000000n + BigInt(index * 1e7),
        "imu",
        0,
        0,
        0,
        g,
        0,
        0,
        0,
        a,
      ],
    ),
  ],
  [
    "ROS",
    true,
    {
      imu: table(
        [
          "Time,header.stamp.secs,header.stamp.nsecs",
          axes("angular_velocity.?"),
          axes("linear_acceleration.?"),
        ],
        ({ index, g, a }) => [
          0,
          16 + Math.floor((80 + index) / 100),
          ((80 + index) % 100) * 1e7,
          g,
          a,
        ],
      ),
      mag: table(["__time,/mag/header/stamp", axes("/mag/magnetic_field/?")], ({ index, m }) => [
        0,
        (1680 + index) / 100,
        times(m, 1e-6),
      ]),
    },
  ],
  [
    "Xsens",
    true,
    `// Update Rate: 100.0Hz\n${table(["PacketCounter", "SampleTimeFine", axes("FreeAcc_!"), axes("Acc_!"), axes("Gyr_!"), axes("Mag_!")], ({ index, g, a, m }) => [index, (863_999_000 + 100 * index) % 864e6, 0, 0, 0, a, g, m], "\t")}`,
  ],
  [
    "Xsens",
    false,
    `// Update Rate: 100.0Hz\n${table(["PacketCounter", axes("Acc_!"), axes("Gyr_!")], ({ index, g, a }) => [index, a, g], "\t")}`,
  ],
  [
    "Movella DOT",
    false,
    `sep=,\nDeviceTag:,left\n\n${table(["PacketCounter,SampleTimeFine", axes("Euler_!"), axes("Acc_!"), axes("Gyr_!"), ""], ({ index, g, a }) => [index, (2 ** 32 - 5e4 + 1e4 * index) % 2 ** 32, 1, 2, 3, a, times(g, DEGREES), ""], ", ")}`,
  ],
  [
    "OpenLog Artemis",
    true,
    table(
      ["rtcDate,rtcTime", axes("a!"), axes("g!"), axes("m!"), "imu_degC,output_Hz,"],
      ({ index, g, a, m }) => [
        "01/02/2024",
        clock(index, 86_399_800).slice(0, -1),
        times(a, 1000 * G),
        times(g, DEGREES),
        m,
        27,
        100,
        "",
      ],
    ),
  ],
  [
    "Betaflight",
    false,
    `"acc_1G",4096\n${table(['"loopIteration","time"', numbered('"axisP[?]"'), numbered('"gyroADC[?]"'), numbered('"gyroUnfilt[?]"'), numbered('"accSmooth[?]"')], ({ index, g, a }) => [index, 1e4 * index, 1, 2, 3, times(g, DEGREES), 1, 2, 3, times(a, 4096 * G)])}`,
  ],
  [
    "Xsens",
    false,
    `// Update Rate: 100.0Hz\n${table(["PacketCounter,SampleTimeFine", axes("Acc_!"), axes("Gyr_!")], ({ index, g, a }) => [(65_520 + index) % 65_536, "", a, g])}`,
  ],
  [
    "Xsens",
    false,
    `// Sample rate: 100.0Hz\n${table(["Counter", axes("Acc_!"), axes("Gyr_!")], ({ index, g, a }) => [index, a, g], "\t")}`,
  ],
  [
    "ROS",
    false,
    table([], ({ index, g, a }) => {
      const covariances = Array(9).fill("0.0");
      const rest = [[0, 0, 0, 1], covariances, g, covariances, a, covariances];
      return [1_700_000_000, index * 1e7, "imu_link", rest.flat()];
    }),
  ],
  [
    "Gyroflow",
    false,
    `GYROFLOW IMU LOG\ntscale,0.0001\ngscale,0.5\nascale,0.25\n${table(OWN, ({ index, g, a }) => [100 * index, times(g, 2), times(a, 4 * G)])}`,
  ],
  [
    "WitMotion",
    true,
    table(
      [
        "time",
        "DeviceName",
        "ChipTime()",
        axes("Acc!(g)"),
        axes("As!(°/s)"),
        axes("Angle!(°)"),
        axes("H!(uT)"),
      ],
      ({ index, g, a, m }) => [
        `2024-6-2 10:0:0:${10 * index}`,
        "WT(1)",
        "null",
        times(a, G),
        times(g, DEGREES),
        1,
        2,
        3,
        m,
      ],
      "\t",
    ),
  ],
  [
    "Physics Toolbox",
    true,
    table(["time", axes("gF?"), axes("a?"), axes("w?"), axes("B?")], ({ index, g, a, m }) => [
      `${clock(index).replace(".", ":")}0`,
      times(a, G),
      0,
      0,
      0,
      g,
      m,
    ]),
  ],
  [
    "phyphox",
    false,
    {
      one: table(['"Time (s)"', axes('"Gyroscope ? (rad/s)"')], ({ index, g }) => [
        (index / 100).toExponential(4),
        g,
      ]),
      two: table(
        ['"Time (s)"', axes('"Acceleration ? (m/s^2)"')],
        ({ index, a }) => [index / 100, a],
        ";",
      ).replaceAll(".", ","),
    },
  ],
  [
    "Sensor Logger",
    true,
    {
      "TotalAcceleration.csv": sensorLogger("a"),
      "walk/Gyroscope.csv": sensorLogger("g"),
      "Magnetometer.csv.gz": sensorLogger("m"),
    },
  ],
])("reads the layout %s", async (layout, hasField, files) => {
  const result = await read(files);
  expectTheMotion(result, hasField);
  expect([result.sources[0].layout, result.warnings]).toEqual([layout, []]);
});

it.each([
  ["names", table(["timestamp", axes("gyro_?"), axes("accel.?"), axes("Mag!")], withField), true],
  ["axes first", table(["Time", axes("?gyro"), axes("!_ACC"), axes("?mag")], withField), true],
  [
    "numbers for axes",
    table(["elapsed", numbered("gyro_rad[?]"), numbered("accelerometer_m_s2[?]")], plain),
  ],
  [
    "units as suffixes",
    table(["time_ms", axes("g?_dps"), axes("a?_g"), axes("m?_mG")], ({ index, g, a, m }) => [
      10 * index,
      times(g, DEGREES),
      times(a, G),
      times(m, 10),
    ]),
    true,
  ],
  [
    "names in another language",
    table(["Zeit (s)", axes("Drehrate ? (rad/s)"), axes("Beschleunigung ? (m/s²)")], plain),
  ],
  ...["T", "T(°)", "loggingTime(txt)"].map((other) => [
    `the time, beside a column called ${other}`,
    table([other, "TimeUS", OWN.slice(1)], ({ index, g, a }) => [41.2, 1e4 * index, g, a]),
  ]),
  [
    "units with brackets in them",
    table([`${OWN.flat()}\ns`, axes("rad/s"), axes("m/(s^2)")], plain),
  ],
  ["Kalibr's names", table(["timestamp", axes("omega_?"), axes("alpha_?")], plain)],
  ["minutes and seconds", table(OWN, ({ index, g, a }) => [clock(index, 59_800).slice(3), g, a])],
  [
    "labels after a logger's tag",
    table(
      [],
      (row) =>
        plain(row)
          .flat()
          .map((value, at) => `${at ? "" : "imu: "}${OWN.flat()[at]}=${value}`),
      " ",
    ),
  ],
  [
    "units on a second row",
    table([`${OWN.flat()}\n[ms]`, axes("°/s"), axes("mg")], ({ index, g, a }) => [
      10 * index,
      times(g, DEGREES),
      times(a, 1000 * G),
    ]),
  ],
  [
    "groups above the axes",
    table(
      [
        "Time (s);Vicon Orientation;;;;IMU Gyroscope;;;IMU Acceleration;;;IMU Magnetometer;;;\n;W;X;Y;Z;X;Y;Z;X;Y;Z;X;Y;Z;",
      ],
      ({ index, g, a, m }) => [index / 100, 1, 0, 0, 0, g, a, m],
      ";",
    ),
    true,
  ],
  [
    "groups over the middle, and units below",
    table([",,Gyro,,,Acc,\nTime,X,Y,Z,X,Y,Z\ns", axes("dps"), axes("g")], ({ index, g, a }) => [
      index / 100,
      times(g, DEGREES),
      times(a, G),
    ]),
  ],
  [
    "groups with their units",
    table(["t,Gyro (deg/s),,,Acc,,\n,x,y,z,x,y,z"], ({ index, g, a }) => [
      index / 100,
      times(g, DEGREES),
      a,
    ]),
  ],
  [
    "calibrated beside raw",
    table(
      ["t", axes("raw_gyr_?"), axes("gyr_?"), axes("lin_acc_?"), axes("acc_?")],
      ({ index, g, a }) => [index / 100, 1, 2, 3, g, 1, 2, 3, a],
    ),
  ],
  [
    "labels on every line",
    ROWS.map(
      ({ index, g, a }) =>
        `t:${index / 100}, ${[...axes("g?"), ...axes("a?")].map((name, at) => `${name}: ${[...g, ...a][at]}`).join("\t")}\n`,
    ).join(""),
  ],
  [
    "JSON lines",
    ROWS.map(
      ({ index, g, a }) =>
        `${JSON.stringify({ millis: 10 * index, gyro: g, accel: { x: a[0], y: a[1], z: a[2] } })}\n`,
    ).join(""),
  ],
  [
    "a terminal's clock alone",
    table([`${clock(0)} -> ${OWN.slice(1).flat()}`], ({ index, g, a }) =>
      `\x1b[0m${clock(index)} -> ${g},${a}`.split("\n"),
    ),
  ],
  [
    "a terminal's clock with no mark",
    table([`${clock(0)} ${OWN.flat()}`], (row) => [`${clock(5)} ${plain(row)}`]),
  ],
  ...[
    ["dates with a zone", (index) => `2024-06-02T${clock(index)}+02:00`],
    [
      "an American clock past noon",
      (index) => `6/2/2024 ${clock(index, 43_199_900)} ${index < 10 ? "AM" : "PM"}`,
    ],
    ["Unix seconds", (index) => (1.7e9 + index / 100).toFixed(2)],
    ["Unix milliseconds", (index) => 1.7e12 + 10 * index],
    ["microseconds with no unit", (index) => 5e6 + 1e4 * index],
    ["a 16-bit counter of milliseconds", (index) => (65_400 + 10 * index) % 65_536],
    ["a signed counter", (index) => (2 ** 31 - 1e5 + 1e4 * index) | 0],
  ].map(([name, time]) => [name, table(OWN, ({ index, g, a }) => [time(index), g, a])]),
])("reads %s", async (_, text, hasField) => {
  const result = await read(text);
  expectTheMotion(result, hasField);
  expect(result.warnings).toEqual([]);
});

describe("options", () => {
  const moved = table(["boot", "a,b,c,d,e,f,g"], ({ index, g, a }) => [
    index,
    a[1],
    a[0],
    -a[2],
    times(g, 131 * DEGREES),
  ]);
  const twice = (name) =>
    `t,${name},${OWN.slice(1).flat()}\n${ROWS.map(({ index, g, a }) => `${index / 100},left,1,2,3,4,5,6\n${index / 100},right,${g},${a}\n`).join("")}`;
  const beside = table(
    ["t", axes("imu1_gyr_?"), axes("imu1_acc_?"), axes("imu2_gyr_?"), axes("imu2_acc_?")],
    ({ index, g, a }) => [index / 100, 1, 2, 3, 4, 5, 6, g, a],
  );

  it("give the columns, the rate, a scale and the axes", async () => {
    const columns = ["-", ...axes("a?"), ...axes("g?")];
    expectTheMotion(
      await read(moved, {
        columns,
        rate: 100,
        gyroscopeUnit: "deg/s",
        gyroscopeScale: 131,
        accelerometerAxes: "y,x,-z",
      }),
    );
  });

  it.each([
    [
      twice("device"),
      "right",
      /column device names several devices \("left", "right"\), and only "left"/,
    ],
    [twice("id"), "RIGHT", /column id takes turns/],
    [beside, "2", /several IMUs \(imu1, imu2\), and imu1 is used/],
  ])("choose a device, which is otherwise warned of: %#", async (text, device, warning) => {
    const result = await read(text, { device });
    expectTheMotion(result);
    expect(result.warnings).toEqual([]);
    expect((await read(text)).warnings).toContainEqual(expect.stringMatching(warning));
    await expect(read(text, { device: "other" })).rejects.toThrow(/no device "?other"?, only/);
  });

  it("are not needed for an id that numbers the rows", async () => {
    const result = await read(table(["id", ...OWN], (row) => [row.index, ...plain(row)]));
    expectTheMotion(result);
    expect(result.warnings).toEqual([]);
  });

  it.each([
    [moved, /line 1: the header "boot,a,b,c,d,e,f,g" names no sensor.*--columns/],
    [
      table(OWN.slice(1), ({ g, a }) => [g, a]),
      /the header "gx,gy,gz,ax,ay,az" has no time.*--rate/,
    ],
    [{ "one.csv": sensorLogger("g") }, /"time,seconds_elapsed,z,y,x" names no sensor.*--columns/],
    [{ a: table(OWN, plain), b: table(OWN, plain) }, /a and b both hold the gyroscope/],
    [
      {
        a: table(OWN.slice(0, 2), ({ index, g }) => [index / 100, g]),
        b: table(["t", OWN[2]], ({ index, a }) => [9 + index / 100, a]),
      },
      /a ends at 0.39 s, before b begins/,
    ],
  ])("are named where a file cannot be told: %#", (files, message) =>
    expect(read(files)).rejects.toThrow(message),
  );

  it("are suggested for columns that look like a sensor's", async () => {
    const { warnings } = await read(table([...OWN, axes("lis3_?")], withField));
    expect(warnings).toEqual([
      expect.stringMatching(/lis3_x, lis3_y, lis3_z look like a sensor's axes.*--columns/),
    ]);
  });
});

describe("one blemish", () => {
  const lines = table(OWN, plain).split("\n");
  const change = (line, edit) => lines.with(line - 1, edit(lines[line - 1])).join("\n");

  it.each([
    ["a status line", change(9, (line) => `FIFO overflow\n${line}`), 40],
    ["a stray quote", change(9, (line) => `"oops\n${line}`), 40],
    ["a block of zeros", change(9, (line) => `${"\0".repeat(70_000)}\n${line}`), 40],
    ["ovf", change(9, (line) => line.replace("9.5", "ovf")), 40],
    ["a cut row", change(9, (line) => line.slice(0, 12)), 39],
    ["a time that has lost its point", change(9, (line) => line.replace("0.07", "007")), 39],
    ["a swapped row", lines.with(7, lines[8]).with(8, lines[7]).join("\n"), 39],
  ])("is a warning with its line, or with strict an error: %s", async (_, text, count) => {
    const { rows, warnings } = await read(text);
    expect([rows.timesUs.length, rows.timesUs.at(-1), warnings]).toEqual([
      count,
      390_000,
      [expect.stringMatching(/^log: line 9: .*left out$/)],
    ]);
    await expect(read(text, { strict: true })).rejects.toThrow(/^log: line (9|10): /);
  });

  it("is not made of a pause, and a restart loses no row", async () => {
    const at = (time) => read(table(OWN, ({ index, g, a }) => [time(index) / 100, g, a]));
    const [paused, restarted] = [
      await at((index) => (index < 20 ? index : index + 900)),
      await at((index) => index % 20),
    ];
    expect([paused.rows.timesUs.length, paused.warnings]).toEqual([40, []]);
    expect([restarted.rows.timesUs.length, restarted.warnings]).toEqual([
      40,
      [expect.stringMatching(/line 22: time runs backwards.*goes on from there/)],
    ]);
  });

  it("does not excuse a file that is mostly bad", async () => {
    const text = table(OWN, (row) => (row.index % 4 ? [1, 2] : plain(row)));
    await expect(read(text)).rejects.toThrow("30 of 40 rows are bad, the first on line 3");
  });
});
