// Firmware of one's own on the page, and recordings and captures. The tests follow on from each other.

import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { afterAll, afterEach, beforeAll, expect, it } from "vitest";
import { fromAxisAngle } from "../../../host/index.js";
import { tumblingMotion } from "../../../host/sim/index.js";
import { CHROMIUM, startWeb } from "../../support/browser.js";
import { jsonLines, scratchFolder, tickwork } from "../../support/command.js";
import { describeWithData, sharedData } from "../../support/shared-data.js";
import { describeWithSystem } from "../../support/system.js";
import { captureOf } from "./files.js";
import { ACCENT, eventually, launchForPage, visit } from "./user.js";

const SOURCE = readFileSync(new URL("assembly/parts.ts", import.meta.url), "utf8");
const FAULT_LINE = SOURCE.split("\n").findIndex((line) => line.includes("assert(")) + 1;

describeWithSystem("the workbench", [CHROMIUM], () => {
  const folder = scratchFolder();
  let web, browser, user, recording;
  beforeAll(async () => {
    [web, browser] = await Promise.all([startWeb(folder.write("app.ts", SOURCE)), launchForPage()]);
    user = await visit(browser, web.url);
  });
  afterAll(async () => {
    await browser?.close();
    await web?.stop();
  });
  afterEach(() => expect(user.errors).toEqual([]));

  const reading = (name) => user.part(name).locator("output").innerText();
  const setVolts = (volts) => user.part("adc 3").getByRole("slider").fill(String(volts));
  const decoded = async (capture, flags = "") => {
    const { stdout } = await tickwork(`decode - --euler --format jsonl ${flags}`, {
      input: capture,
    });
    return jsonLines(stdout);
  };
  const lastAngles = (samples) => {
    const { yaw, pitch, roll } = samples.findLast(({ euler }) => euler).euler;
    return [yaw, pitch, roll].map((angle) => Number(angle.toFixed(2)));
  };

  it("gives firmware the standard board, and shows the parts that it uses and no others", async () => {
    await eventually(() => reading("dac 0")).toBe("2.50 V");
    expect(await user.page.locator("#parts > span").allTextContents()).toEqual([
      "button",
      "led",
      "adc 3",
      "dac 0",
      "pwm",
    ]);
    await eventually(() => user.text("#traffic")).toContain("0x101");
    expect(await user.part("UART loopback").innerText()).toMatch(/→ hi\\n\n.*← hi\\n/);
    expect(await user.part("CAN can").innerText()).toMatch(
      /→ 0x100 \[1\] 07\n.*← 0x101 \[2\] 0b b8/,
    );
    for (const panel of ["#handheld", "#tracks-panel", "#orientation-panel", "#plots-panel"])
      expect(await user.isShown(panel), panel).toBe(false);
  });

  it("lets the user work its button and its input", async () => {
    // The standard board's button presses itself twice at first.
    await eventually(() => user.text("#uptime")).toMatch(/:0[2-9]$|:[1-5]\d$/);
    await user.part("button").getByRole("button").hover();
    await user.page.mouse.down();
    await eventually(() => reading("led")).toBe("high");
    await user.page.mouse.up();
    await eventually(() => reading("led")).toBe("low");
    await setVolts(1);
    await eventually(() => reading("dac 0")).toBe("1.00 V");
    expect(await reading("pwm")).toMatch(/^2[45]\.\d % at 1000 Hz$/);
  });

  it("gives each of two tasks with one name its own bars", async () => {
    const rows = await user.rowsOf("#timeline", ACCENT);
    const names = await user.page.locator("#task-rows th").allTextContents();
    const barsOf = (lane) => rows[Math.floor(((lane + 1.5) * rows.length) / (names.length + 1))];
    const [busy, asleep] = [names.indexOf("twin"), names.lastIndexOf("twin")];
    expect([barsOf(busy) > 0, barsOf(asleep) > 0]).toEqual([true, false]);
  });

  it("shows a fault's line and calls, in the page and in the shell", async () => {
    await setVolts(3.2);
    await user.untilState("failed");
    const report = new RegExp(
      `too high.*at check \\(app.ts:${FAULT_LINE}:.*assert\\(volts.*at app.ts:`,
      "s",
    );
    expect(await user.text("#fault")).toMatch(report);
    await user.page.locator("#terminal").scrollIntoViewIfNeeded();
    await eventually(user.terminal).toMatch(report);
    expect(await user.part("adc 3").getByRole("slider").isDisabled()).toBe(true);
  });

  it("saves a recording that the command replays", async () => {
    recording = (await user.download(user.button("Save last minute"))).bytes;
    const { stderr, stdout } = await tickwork(`replay ${folder.write("run.rec", recording)}`);
    expect(stdout).toContain("started");
    expect(stderr).toContain(`app.ts:${FAULT_LINE}`);
  });

  it("scrubs that recording both ways, with all as it was then", async () => {
    await user.drop("run.rec", recording);
    await user.untilState("playing");
    await user.scrub(1);
    expect(await user.text("#fault")).toContain("too high");
    expect(await reading("adc 3")).toBe("3.20 V");
    await user.scrub(0.1);
    expect(await user.text("#state")).toBe("Paused");
    expect(await user.isShown("#fault")).toBe(false);
    expect(await reading("adc 3")).toBe("2.50 V");
    await eventually(user.terminal).toBe("started");
    expect(await user.text("#task-rows")).toContain("twin");
    await user.button("Close").click();
    await user.untilState("running");
  });

  it("takes a board file's simulated parts, and names the rest", async () => {
    const sim = { device: "sim" };
    const board = {
      ...{ version: 1, dac: { dac: sim }, pwm: { pwm: sim }, can: { can: sim } },
      pins: { led: sim, button: { device: "sim:button" }, relay: 17 },
      uart: { loopback: sim },
      adc: { adc: { ...sim, channels: [0, 0, 0, 0.75] } },
    };
    await user.drop("board.json", JSON.stringify(board));
    await eventually(() => reading("adc 3")).toBe("0.75 V");
    expect(await user.notices()).toEqual(["Left out of board.json, as not simulated: pins.relay."]);
    await user.button("Use built-in").click();
    await eventually(() => reading("adc 3")).toBe("2.50 V");
    expect(await user.notices()).toEqual([]);
  });

  it("runs a dropped module, with source lines once its map is dropped too", async () => {
    const served = async (name) => Buffer.from(await (await fetch(web.url + name)).arrayBuffer());
    const faultAfterDrop = async (name, content) => {
      await user.drop(name, content);
      await eventually(() => user.text("#subject")).toBe("mine.wasm");
      await user.untilState("running");
      await setVolts(3.2);
      await user.untilState("failed");
      return user.text("#fault");
    };
    expect(await faultAfterDrop("mine.wasm", await served("app.wasm"))).toContain(
      "no source lines",
    );
    expect(await faultAfterDrop("mine.wasm.map", await served("app.wasm.map"))).toContain(
      "assert(volts",
    );
    await user.button("Run app.ts").click();
  });

  it("plots a gzipped capture as decode gives it, though the firmware has no IMU", async () => {
    const capture = await captureOf(30e6, tumblingMotion());
    const [enu, ned] = await Promise.all([decoded(capture), decoded(capture, "--frame ned")]);
    await user.drop("long.txt.gz", gzipSync(capture));
    await user.untilState("playing");
    await user.scrub(1);
    expect(await user.text("#state")).toBe("At the end");
    await eventually(user.angles).toEqual(lastAngles(enu));
    await user.page.locator("#frame").selectOption("North-east-down");
    expect(await user.angles()).toEqual(lastAngles(ned));
    expect(await user.text("#north")).toBe("Heading of +x");
    expect(parseInt(await user.text("#heading"))).toBe(Math.round(lastAngles(ned)[0] + 360) % 360);

    await user.scrub(0.1);
    const timeUs = parseFloat(await user.text("#position-text")) * 1e6;
    await eventually(user.angles).toEqual(lastAngles(ned.filter((each) => each.timeUs <= timeUs)));
  });

  it("plots both runs of a capture whose times go back, and says so", async () => {
    const capture = (await captureOf(1e6, tumblingMotion())) + (await captureOf(300_000));
    const samples = await decoded(capture, "--frame ned");
    await user.drop("two.txt", capture);
    expect(await user.notice("two.txt")).toContain(
      `${samples.length} samples. Its times go back 1 time`,
    );
    await user.untilState("over");
    await eventually(user.angles).toEqual(lastAngles(samples));
    await user.button("Simulate").click();
  });

  it("draws no line across the plot where an angle wraps", async () => {
    await user.page.locator("#frame").selectOption("East-north-up");
    const swaying = {
      stateAt: (timeUs, { orientation }) =>
        Object.assign(
          orientation,
          fromAxisAngle({ x: 0, y: 0, z: 1 }, Math.PI + Math.sin(timeUs / 5e4) / 9),
        ),
    };
    await user.drop("west.txt", await captureOf(1e6, swaying));
    await user.notice("west.txt");
    await user.untilState("over");
    const inkedThirds = async () => {
      const rows = await user.rowsOf("#upper-plot canvas", ACCENT);
      return [0, 0.3, 0.6].map((from) =>
        rows.slice(from * rows.length, (from + 0.3) * rows.length).some(Boolean),
      );
    };
    await eventually(inkedThirds).toEqual([true, false, true]);
    await user.button("Simulate").click();
  });

  describeWithData("with captures of real devices", () => {
    it.each(["hillcrest-i2c-rv.hex", "pi-i2c-accel.hex"])(
      "ends %s as decode does",
      async (name) => {
        const capture = readFileSync(sharedData(`captures/${name}`));
        const samples = await decoded(capture);
        await user.drop(name, capture);
        expect(await user.notice(name)).toContain(`${samples.length} samples`);
        await user.untilState("over");
        const { euler, values, timeUs } = samples.at(-1);
        const shown = (
          euler ? [euler.yaw, euler.pitch, euler.roll] : [values.x, values.y, values.z]
        ).map((value) => value.toFixed(2));
        const figures = user.page.locator(`#${euler ? "upper" : "lower"}-plot figcaption b`);
        await eventually(() => figures.allTextContents()).toEqual(shown);
        if (euler)
          expect(parseFloat(await user.text("#position-text"))).toBeCloseTo(timeUs / 1e6, 1);
        await user.button("Simulate").click();
      },
    );
  });

  it("scrubs the end of a long run of the tracker, screen and all", async () => {
    const path = folder.at("walk.rec");
    const input = "screen compass\n";
    await tickwork(`run tracker --virtual --for 50s --record ${path} --keep 20s`, { input });
    await user.drop("walk.rec", readFileSync(path));
    await user.untilState("playing");
    const look = async (share) => {
      await user.scrub(share);
      const ink = await user.ink(0, 24, 230, 250);
      return {
        ink,
        heading: await user.text("#heading"),
        timeS: parseFloat(await user.text("#position-text")),
      };
    };
    const [early, late, again] = [await look(0.2), await look(0.9), await look(0.2)];
    expect(early.timeS).toBeGreaterThan(25);
    expect(early.heading).toMatch(/^\d+°$/);
    expect(late.ink).not.toEqual(early.ink);
    expect(again).toEqual(early);
    await user.button("Close").click();
  });

  it("shows a build's errors, and restarts at the save that mends them", async () => {
    folder.write("app.ts", `${SOURCE}\nmissing();\n`);
    await user.untilState("unbuilt");
    expect(await user.text("#build")).toMatch(/app\.ts:\d+.*missing/s);
    folder.write("app.ts", SOURCE.replace('"started"', '"mended"'));
    await user.untilState("running");
    await user.page.locator("#terminal").scrollIntoViewIfNeeded();
    await eventually(user.terminal).toMatch(/mended$/);
    expect(await user.isShown("#build")).toBe(false);
    expect((await fetch(`${web.url}app.ts`)).status).toBe(404);
  });

  it("draws a line through samples that come once a second", async () => {
    await user.drop(
      "hub.wasm",
      readFileSync(new URL("../../../dist/wasm/hub.wasm", import.meta.url)),
    );
    await eventually(() => user.text("#task-rows")).toContain("pixels");
    await eventually(user.hasAngles).toBe(true);
    await user.ask("rate 1");
    const inked = async () =>
      (await user.rowsOf("#upper-plot canvas", "#58b7f5")).reduce((sum, count) => sum + count);
    const [before, startS] = [await inked(), Number((await user.text("#uptime")).slice(-2))];
    await eventually(async () => Number((await user.text("#uptime")).slice(-2))).toBeGreaterThan(
      startS + 4,
    );
    expect(await user.hasAngles()).toBe(true);
    expect(await inked()).toBeGreaterThan(before + 60);
  });
});
