import { existsSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { jsonLines, scratchFolder, tickwork } from "../../support/command.js";

const folder = scratchFolder();
const MOCK = "--driver mock --virtual --accelerometer-noise 0 --gyroscope-noise 0";
const fileFor = (driver) =>
  JSON.stringify({
    format: "tickwork-chip-calibration",
    version: 1,
    driver,
    gyroscopeBias: [0, 0, 0.25],
    accelerometerOffset: [1, 0, 0],
    accelerometerScale: [2, 1, 1],
  });

it.each(["mpu6050", "adxl345"])(
  "calibrate leads a %s through its faces, and saves a file",
  async (driver) => {
    const { status, stderr, stdout } = await tickwork(`calibrate --driver ${driver} --virtual`, {
      cwd: folder.at(""),
    });
    expect([status, stderr.includes("Lay the device")]).toEqual([0, driver === "mpu6050"]);
    expect(stderr).toContain("Still to do: +x -x +y -y -z");
    expect(stdout).toContain(`the calibration is in ${driver}-calibration.json`);
    const saved = JSON.parse(readFileSync(folder.at(`${driver}-calibration.json`), "utf8"));
    expect(saved).toMatchObject({
      version: 1,
      driver,
      accelerometerScale: [1, 1, 1].map((one) => expect.closeTo(one, 2)),
    });
    const again = await tickwork(`calibrate --driver ${driver} --virtual`, { cwd: folder.at("") });
    expect([again.status, again.stderr]).toEqual([2, expect.stringContaining("is there already")]);
  },
);

it("calibrate saves nothing if the faces are not all shown, and needs none for the gyroscope", async () => {
  const path = folder.at("short.json");
  const words = `calibrate --driver lsm6dso --virtual --for 9s --export ${path}`;
  expect((await tickwork(words)).stderr).toContain("never still with +x or -x or -y or -z up");
  expect(existsSync(path)).toBe(false);
  expect([(await tickwork(`${words} --gyroscope-only`)).status, existsSync(path)]).toEqual([
    0,
    true,
  ]);
});

it("calibrate prints a result that it cannot save", async () => {
  const { status, stdout } = await tickwork(
    `calibrate --driver bmi270 --virtual --export ${folder.at("no/such.json")}`,
  );
  expect([status, stdout]).toEqual([1, expect.stringContaining('"gyroscopeBias"')]);
});

it("read applies a calibration, and then a mounting", async () => {
  const path = folder.write("mock.json", fileFor("mock"));
  const { stdout } = await tickwork(
    `read-once ${MOCK} --calibration ${path} --mounting y,-x,z --sensor accelerometer --sensor gyroscope --format jsonl`,
  );
  expect(jsonLines(stdout).map(({ values }) => values)).toEqual([
    { x: 0, y: -2, z: expect.closeTo(9.81, 1) },
    { x: 0, y: 0, z: -0.25 },
  ]);
});

it("fuse warns of a steady turn about the vertical, which a calibration removes", async () => {
  const rows = Array.from({ length: 1000 }, (_, row) => `${row / 100},0,0,0.25,1,0,9.81`);
  const input = folder.write("still.csv", ["t,gx,gy,gz,ax,ay,az", ...rows].join("\n"));
  expect((await tickwork(`fuse ${input}`)).stderr).toMatch(
    /reads 14°\/s.*unless it is on a turntable, give --gyroscope-bias 0.0000,0.0000,0.2500/,
  );
  const { stdout, stderr } = await tickwork(
    `fuse ${input} --format jsonl --calibration ${folder.write("c.json", fileFor("mock"))}`,
  );
  expect([stderr.includes("warning"), jsonLines(stdout).at(-1).qw]).toEqual([
    false,
    expect.closeTo(1, 5),
  ]);
});

it("a board file's IMU gets its calibration and mounting, in firmware", async () => {
  folder.write("imu.json", fileFor("mock"));
  const imu = {
    driver: "mock",
    calibration: "imu.json",
    mounting: "north west up",
    mock: { accelerometerNoise: 0 },
  };
  const board = folder.write("board.json", JSON.stringify({ version: 1, imus: { imu } }));
  const firmware = folder.write(
    "main.ts",
    `import { openSensors, print, Sample, Sensor, spawn, Text } from "tickwork/assembly";
     const imu = openSensors(), sample = new Sample(), text = new Text();
     spawn("main", 1, (): void => {
       imu.initialise();
       imu.activate(Sensor.Accelerometer);
       imu.getEvent(sample);
       print(text.fixed(sample.y, 1));
       imu.finalise();
     });`,
  );
  expect(await tickwork(`run ${firmware} --board ${board} --virtual`)).toMatchObject({
    status: 0,
    stdout: "-2.0\n",
  });
});

it.each([
  ["read --calibration x.json", 2, "--calibration is for a raw chip"],
  [
    "read --driver bmi270 --calibration no-such.json",
    1,
    "cannot read the calibration file no-such.json",
  ],
  ["read --mounting y,x,z", 2, "mirror image"],
  ["read --driver bno08x-rvc --mounting y,-x,z", 2, "cannot be told its mounting"],
  ["calibrate --driver bmi270 --clear", 2, "a raw chip stores nothing"],
  ["calibrate --driver adxl345 --gyroscope-only --export /dev/null", 2, "has no gyroscope"],
])("%s fails clearly", async (words, status, message) => {
  expect(await tickwork(`${words} --virtual`)).toMatchObject({
    status,
    stderr: expect.stringContaining(message),
  });
});
