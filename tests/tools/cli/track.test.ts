import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import {
  jsonLines,
  ROOT,
  scratchFolder,
  start,
  startProgram,
  tickwork,
} from "../../support/command.js";
import { describeWithData, sharedData } from "../../support/shared-data.js";

const scratch = scratchFolder();

const GPX = `<gpx>
<wpt lat="-1" lon="2"><name>=1+1</name></wpt>
<rte><name>@home</name><rtept lat="3" lon="4"><name>a, "b"</name></rtept></rte>
<trk><trkseg/><trkseg>
<trkpt lat="0" lon="0"><ele>-5</ele><time>2026-03-14T09:00:00Z</time></trkpt>
<trkpt lat="0" lon="0.01"><ele>20</ele><time>2026-03-14T10:10:05+01:00</time></trkpt>
</trkseg></trk></gpx>`;

function sentence(body) {
  const sum = Buffer.from(body).reduce((all, byte) => all ^ byte);
  return `$${body}*${sum.toString(16).toUpperCase().padStart(2, "0")}\r\n`;
}

/** On the equator, where a minute of longitude is 1855.325 m. */
const rmc = (time, status, minutes) =>
  sentence(`GPRMC,${time},${status},0000.000,N,0000${minutes}.000,E,1.0,90.0,140326,,`);
const gga = (time, minutes) =>
  sentence(`GPGGA,${time},0000.000,N,0000${minutes}.000,E,1,08,1.0,10.0,M,0.0,M,,`);
const LOG = [
  rmc("090000", "A", 0),
  rmc("090100", "A", 1),
  rmc("090200", "V", 2),
  rmc("090300", "A", 5),
  rmc("090400", "A", 6),
].join("");

const statistics = async (input) =>
  JSON.parse((await tickwork("track - --format json", { input })).stdout);

describe.concurrent("tickwork track", () => {
  it("shows a table, whatever the file is called", async () => {
    const { stdout, stderr } = await tickwork(`track ${scratch.write("walk.nmea", GPX)}`);
    expect(stdout).toMatch(/^tracks +1 \(2 segments, 2 points\)\ndistance +1\.113 km$/m);
    expect(stdout).toMatch(/^moving time +0:10:05\nmoving speed +6\.6 km\/h$/m);
    expect(stderr).toBe("");
  });

  it("gives JSON, from a zipped file too", async () => {
    expect(await statistics(gzipSync(GPX))).toMatchObject({
      ...{ format: "gpx", waypoints: 1, routePoints: 1, trackPoints: 2, climbM: 25 },
      distanceM: expect.closeTo(1113.195, 2),
    });
  });

  it("lists points, with names that a spreadsheet takes as text", async () => {
    expect((await tickwork("track - --format csv", { input: GPX })).stdout.split("\n")).toEqual([
      "kind,number,groupName,segment,name,latitude,longitude,elevationM,time",
      "waypoint,,,,'=1+1,-1,2,,",
      `route,1,'@home,,"a, ""b""",3,4,,`,
      "track,1,,2,,0,0,-5,2026-03-14T09:00:00Z",
      "track,1,,2,,0,0.01,20,2026-03-14T09:10:05Z",
      "",
    ]);
  });

  it.each([
    ["as it is", LOG],
    ["in UTF-16", Buffer.from(`\ufeff${LOG}`, "utf16le")],
    ["after binary messages", `<\0a\0b\0c\0${LOG}`],
  ])("measures a log %s, without the way where the fix was lost", async (_, input) => {
    expect(await statistics(input)).toMatchObject({
      ...{ format: "nmea", segments: 2, trackPoints: 4, durationMs: 240_000 },
      distanceM: expect.closeTo(2 * 1855.325, 2),
      nmea: { voidFixes: 1, rejected: 0 },
    });
  });

  it("times a log that has no dates, over midnight", async () => {
    expect(await statistics(gga("235900", 0) + gga("000100", 1))).toMatchObject({
      trackPoints: 2,
      startUtcMs: null,
      durationMs: 120_000,
    });
  });

  it("says what it left out of a log", async () => {
    const input = rmc("090000", "V", 0) + rmc("090100", "A", 1).replace("N", "S");
    const { status, stderr } = await tickwork("track -", { input });
    expect(status).toBe(0);
    expect(stderr).toMatch(/1 sentence left out: 1 with a wrong checksum\n.*no valid fix/);
  });

  it("lists a log's points as they come, until Ctrl-C", async () => {
    const { child, until, ended } = start("track - --format jsonl", { input: null });
    child.stdin.write(LOG);
    await until(/09:03:00/);
    child.kill("SIGINT");
    const { stdout, status } = await ended;
    expect(jsonLines(stdout).map(({ segment }) => segment)).toEqual([1, 1, 2, 2]);
    expect(status).toBe(0);
  });

  it.each([
    [GPX.slice(0, -40), "line 6, column 68: the file is cut short after 3 whole points"],
    ["<kml></kml>", "not GPX but KML"],
    ["$GPRMC,090000,A\n", "no NMEA sentence is whole"],
    ["", "the file is empty"],
  ])("fails with the cause (%#)", async (input, message) => {
    const { status, stdout, stderr } = await tickwork("track -", { input });
    expect([status, stdout]).toEqual([1, ""]);
    expect(stderr).toMatch(/^error: standard input: /);
    expect(stderr).toContain(message);
  });

  it("refuses endless input that is neither", async () => {
    expect((await tickwork("track /dev/urandom")).stderr).toContain("neither GPX nor an NMEA log");
  });
});

it("loads the track libraries only when they are used", async () => {
  const script = `
    import { createRequire } from "node:module";
    import { readGpx } from "tickwork";
    const loaded = () => Object.keys(createRequire(process.cwd()).cache).join().match(/parse-xml|magvar|geographiclib/g);
    console.log(loaded(), readGpx("<gpx/>") && [...new Set(loaded())].join());`;
  const { ended } = startProgram(process.execPath, ["--input-type=module", "-e", script], {
    cwd: ROOT,
  });
  expect((await ended).stdout).toBe("null parse-xml\n");
});

describeWithData("tickwork track on other people's logs", () => {
  const { nmea } = JSON.parse(readFileSync(sharedData("gps/expected.json")));
  it.concurrent.each(Object.entries(nmea))("%s", async (name, expected) => {
    expect(await statistics(readFileSync(sharedData(`gps/nmea/${name}`)))).toMatchObject({
      trackPoints: expected.valid_fixes,
      endUtcMs: Date.parse(expected.last_fix.time),
    });
  });
});

describe("an NMEA log", () => {
  const gga = (time, quality = 1) =>
    sentence(`GPGGA,${time},4630.0,N,00815.0,E,${quality},07,1.2,812.5,M,48.0,M,,`);
  const listed = async (name, lines) => {
    const path = scratch.write(name, lines.join("\n"));
    const [list, figures] = await Promise.all(
      ["jsonl", "json"].map((format) => tickwork(`track ${path} --format ${format}`)),
    );
    return {
      points: jsonLines(list.stdout),
      figures: JSON.parse(figures.stdout),
      stderr: figures.stderr,
    };
  };

  it("is dated by its last sentence, back across midnight", async () => {
    const times = ["235958", "235959", "000000", "000001"];
    const { points, figures } = await listed("late.nmea", [
      ...times.map((time) => gga(time)),
      sentence("GPZDA,000002,01,06,2026,,"),
    ]);
    expect([points[0].time, points[3].time]).toEqual([
      "2026-05-31T23:59:58Z",
      "2026-06-01T00:00:01Z",
    ]);
    expect(figures).toMatchObject({
      startUtcMs: Date.UTC(2026, 4, 31, 23, 59, 58),
      durationMs: 3000,
    });
  });

  it("has its waypoints, and its estimated points marked, even with no checksums", async () => {
    const lines = [
      sentence("GPWPL,4615.0,S,00830.0,W,HUT"),
      gga("120000"),
      gga("120001", 6),
      gga("120002", 0),
      gga("120003"),
    ];
    const { points, figures, stderr } = await listed(
      "bare.nmea",
      lines.map((line) => line.replace(/\*..\s*/, "")),
    );
    expect(points.map(({ name }) => name)).toEqual(["HUT", null, "estimated", null]);
    expect(points[0]).toMatchObject({ kind: "waypoint", latitude: -46.25, longitude: -8.5 });
    expect(figures).toMatchObject({
      waypoints: 1,
      trackPoints: 3,
      nmea: { voidFixes: 1, unmeasuredFixes: 1 },
    });
    expect(stderr).toMatch(/have no checksums[^]*did not measure 1 point/);
  });
});
