// The tracker on the page of `tickwork web`, in Chromium. The tests of one visit follow on from each other.

import { join } from "node:path";
import { afterAll, afterEach, beforeAll, describe, expect, it } from "vitest";
import { readGpx } from "../../../host/index.js";
import { CHROMIUM, startWeb } from "../../support/browser.js";
import { ROOT } from "../../support/command.js";
import { describeWithSystem } from "../../support/system.js";
import { captureOf, gpx, nmeaLog } from "./files.js";
import { ACCENT, degreesApart, eventually, launchForPage, RED, visit } from "./user.js";

const HOSTILE_NAME = "<img src=x onerror=alert(1)>";
/** Left, top, width and height on the tracker's screen. */
const NEEDLE = [75, 90, 80, 70];
const UNITS_ROW = [0, 30, 230, 26];

describeWithSystem("the page", [CHROMIUM], () => {
  let web, browser, user;
  beforeAll(async () => {
    [web, browser] = await Promise.all([startWeb(), launchForPage()]);
  });
  afterAll(async () => {
    await browser?.close();
    await web?.stop();
  });
  afterEach(() => expect(user.errors).toEqual([]));

  describe("on a desktop", () => {
    beforeAll(async () => {
      user = await visit(browser, web.url, { serial: { bus: "uart" } });
    });
    afterAll(() => user.page.close());

    it("starts the tracker, and shows its screen, tasks, plots and model", async () => {
      await eventually(async () => (await user.ink(0, 0, 230, 303)).share).toBeGreaterThan(0.01);
      await eventually(() => user.text("#upper-plot figcaption")).toMatch(/Roll\s+(19|20)\.\d/);
      const tasks = await user.page.locator("#task-rows th").allTextContents();
      expect(tasks).toEqual(expect.arrayContaining(["motion", "display", "shell"]));
      expect(await user.page.locator("#stage canvas").count()).toBe(1);
      await eventually(async () => (await user.rowsOf("#timeline", ACCENT)).some(Boolean)).toBe(
        true,
      );
    });

    it("answers in the shell, and lets the keyboard leave it", async () => {
      await user.page.locator("#terminal").click();
      await user.page.keyboard.type("hel");
      await user.page.keyboard.press("Tab");
      await user.page.keyboard.press("Enter");
      await eventually(user.terminal).toMatch(/^status +show all that the tracker/m);
      await user.page.keyboard.press("Escape");
      expect(await user.page.locator("#terminal :focus").count()).toBe(0);
    });

    it("takes every press of its buttons and keys, however short", async () => {
      await user.ask("screen totals");
      await user.button("Down").click();
      for (const key of ["ArrowUp", "ArrowDown", "ArrowDown", "ArrowDown"])
        await user.page.keyboard.press(key);
      await eventually(user.status).toMatchObject({ screen: "map" });
    });

    it("moves the compass when the device is turned", async () => {
      const heading = async () => Number((await user.status()).heading);
      await user.ask("screen compass");
      await user.button("Lay flat").click();
      await eventually(user.status).toMatchObject({ north: "true" });
      expect(await user.text("#tilt")).toBe("0°");

      await user.drag((90 - (await heading())) / 0.75, 0);
      await eventually(async () => degreesApart(await heading(), 90)).toBeLessThan(3);
      expect(degreesApart(parseInt(await user.text("#heading")), 90)).toBeLessThan(3);
      // Facing east, the needle's dark half is on the left.
      await eventually(async () => (await user.ink(...NEEDLE)).across).toBeLessThan(-0.1);

      await user.page.locator("#stage").focus();
      for (let step = 0; step < 12; step++) await user.page.keyboard.press("ArrowLeft");
      await eventually(async () => degreesApart(await heading(), 270)).toBeLessThan(3);
      await eventually(async () => (await user.ink(...NEEDLE)).across).toBeGreaterThan(0.1);
    });

    it("gives the compass's heading at any tilt, and says which axis that is of", async () => {
      const apart = async () =>
        degreesApart(parseInt(await user.text("#heading")), Number((await user.status()).heading));
      expect(await user.text("#north")).toBe("True heading of the top (+y)");
      for (const tilt of [30, 60, 90]) {
        for (const key of ["ArrowDown", "ArrowDown"]) await user.page.locator("#stage").press(key);
        await eventually(() => user.text("#tilt")).toBe(`${tilt}°`);
        await eventually(apart).toBeLessThan(3);
      }
      expect(await user.text("#north")).toBe("True heading of the back (−z)");
      await user.button("Lay flat").click();
      await eventually(() => user.text("#tilt")).toBe("0°");
      expect(degreesApart(parseInt(await user.text("#heading")), 270)).toBeLessThan(3);
      await user.button("Follow walk").click();
    });

    it("makes a waypoint of a dropped GPX file, and keeps names as text", async () => {
      const before = Number((await user.status()).waypoints);
      const name = HOSTILE_NAME.replace("<", "&lt;");
      const file = gpx(`<wpt lat="48.71" lon="-121.38"><name>${name}</name></wpt>`);
      await user.drop("<b>hut.gpx", Buffer.from(`\ufeff${file}`, "utf16le"));
      expect(await user.notice("Added")).toBe(`Added 1 waypoint from <b>hut.gpx: ${HOSTILE_NAME}`);
      expect(await user.text("#sources")).toContain("1 from <b>hut.gpx");
      expect(await user.ask("waypoints")).toMatch(
        /^ +1 {2}<img src=x onerror=alert\(1\)> +(9\.9|10\.0)\d? km/m,
      );
      expect(Number((await user.status()).waypoints)).toBe(before + 1);
    });

    it("says what is wrong with a bad file, and goes on as it was", async () => {
      const before = await user.text("#sources");
      for (const [name, content, reason] of [
        ["a.gpx", gpx('<wpt lat="91" lon="0"/>'), /line 3, column \d+: .*91/],
        ["b.gpx", gpx("<wpt"), /line \d, column \d+/],
        ["c.gpx", gpx(""), /no waypoints, routes or track points/],
        ["d.gpx", "", /it is empty/],
        ["e.wasm", "\0asm\x01\0\0\0", /not Tickwork firmware/],
        ["f.wasm", "text", /not a WebAssembly module/],
        ["g.txt", "Dear diary", /not firmware, .* or NMEA. As a capture, .*no transfers$/],
        ["i.jpg", Buffer.from([0xff, 0xd8, 0xff, 0xe0, 0, 0x10]), /it is a picture[^.]*$/],
        ["j.gz", Buffer.from([0x1f, 0x8b, 8, 0, 1]), /damaged gzip/],
        ["k.json", '{ "version": 1, "pins": 3 }', /line 1.*pins must be an object/],
        ["h.log", "$GPGGA,,,,,,0,00,,,,,,,*66\r\n", /no valid fix/],
      ]) {
        await user.drop(name, content);
        expect(await user.notice(`${name} cannot be used: `)).toMatch(reason);
      }
      expect(await user.text("#sources")).toBe(before);
    });

    it("downloads a track while it is recorded, and stops at a full card", async () => {
      await user.ask("record on");
      await eventually(async () => Number((await user.status()).points)).toBeGreaterThan(0);
      await eventually(() => user.page.getByLabel(/^Delete /).isDisabled()).toBe(true);
      const { name, bytes } = await user.download(user.page.getByLabel(/^Download /));
      expect(name).toMatch(/^track-.*\.gpx$/);
      expect(await user.text("#tracks .name")).toMatch(/^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d UTC$/);
      const [point] = readGpx(bytes).tracks[0].segments[0];
      expect(point.latitude).toBeCloseTo(48.62, 2);

      await user.ask("record off");
      await user.button("Full").click();
      await user.ask("record on");
      await eventually(user.status).toMatchObject({ card: "full", recording: "off" });
      await user.button("Full").click();
      await eventually(user.status).toMatchObject({ card: "working" });
    });

    it("injects faults, and mends them", async () => {
      const both = async () => {
        await user.button("Unplug", "IMU").click();
        await user.button("Lose the fix").click();
      };
      await both();
      await eventually(user.status).toMatchObject({ imu: "failed", fix: "none" });
      await eventually(() => user.text("#upper-plot figcaption")).toMatch(/Pitch\s+–/);
      expect(await user.count("Bus errors")).toBeGreaterThan(0);
      await both();
      await eventually(user.status).toMatchObject({
        imu: "working",
        fix: expect.stringMatching(/^48/),
      });
    });

    it("marks a fault at its time, and counts what came of it", async () => {
      await user.button("Restart").click();
      await eventually(user.hasAngles).toBe(true);
      const hasMark = async (canvas, colour) => (await user.rowsOf(canvas, colour)).some(Boolean);
      expect([await user.count("IMU resets"), await user.count("Bus errors")]).toEqual([0, 0]);
      expect(await hasMark("#upper-plot canvas", RED)).toBe(false);
      await user.page.locator("#span").selectOption("10 s");
      await user.button("Reset").click();
      await eventually(() => user.count("IMU resets")).toBe(1);
      await user.button("NAK").click();
      await eventually(() => user.count("Bus errors")).toBeGreaterThan(0);
      expect(await user.text("#marks")).toMatch(/s: imu: reset.*s: imu: nak.*s: I2C bus "imu"/s);
      for (const canvas of ["#upper-plot canvas", "#timeline"])
        await eventually(() => hasMark(canvas, RED)).toBe(true);
    });

    it("leaves the keys to the tracker after a click on a button", async () => {
      await user.button("Restart").click();
      await eventually(() => user.count("IMU resets")).toBe(0);
      await user.ask("screen waypoints");
      for (const key of ["Enter", "Enter"]) await user.page.keyboard.press(key);
      await eventually(user.status).toMatchObject({ screen: "waypoints", target: "1" });
    });

    it("keeps the chosen waypoint as files come, and lets it go with its own", async () => {
      await user.drop("lake.gpx", gpx('<wpt lat="1" lon="2"><name>Lake</name></wpt>'));
      await eventually(user.status).toMatchObject({ target: "2" });
      await user.button("Remove").click();
      await eventually(user.terminal).toContain("the chosen waypoint is no longer in the list");
      expect(await user.notices()).toEqual([]);
    });

    it("keeps settings and tracks across a reload", async () => {
      const openMenu = async () => {
        await user.ask("screen settings");
        await user.ask("press select");
      };
      const units = () => user.ink(...UNITS_ROW);
      await openMenu();
      const metric = await units();
      await user.ask("press select");
      await eventually(units).not.toEqual(metric);
      const imperial = await units();
      await user.page.reload();
      await user.untilRunning();
      await eventually(() => user.page.locator("#tracks li").count()).toBe(1);
      await openMenu();
      await eventually(units).toEqual(imperial);

      user.page.once("dialog", (dialog) => dialog.accept());
      await user.page.getByLabel(/^Delete /).click();
      await eventually(() => user.page.locator("#tracks li").count()).toBe(0);
    });

    it("reads a BNO08x through Web Serial, and gives the port back", async () => {
      const port = () =>
        user.page.evaluate(() => {
          const { port, device } = navigator.serial;
          return {
            isOpen: port.isOpen,
            ...port.openings.at(-1),
            isHeard: device.samplesSent(5) > 0,
          };
        });
      await user.button("Connect a BNO08x…").click();
      await eventually(port).toMatchObject({ isOpen: true, baudRate: 3_000_000, isHeard: true });
      await eventually(user.status).toMatchObject({ imu: "working" });
      await eventually(() => user.text("#heading")).toMatch(/^\d+°$/);
      expect(await user.button("Stall").isDisabled()).toBe(true);

      for (let time = 0; time < 2; time++) {
        await user.page.evaluate(() => navigator.serial.unplug());
        await eventually(user.notices).toEqual([expect.stringContaining("was unplugged")]);
        await eventually(() => user.text("#heading")).toBe("–");
        await user.page.evaluate(() => navigator.serial.replug());
        await eventually(() => user.text("#heading")).toMatch(/^\d+°$/);
        expect(await user.notices()).toEqual([]);
      }

      await user.page.locator("#protocol").selectOption("rvc");
      await user.button("Try UART-SHTP").click();
      await eventually(() => user.text("#heading")).toMatch(/^\d+°$/);
      expect(await user.notices()).toEqual([]);
      await user.button("Simulate").click();
      await eventually(port).toMatchObject({ isOpen: false });
    });
  });

  describe("on a phone with no WebGL or Web Serial", () => {
    beforeAll(async () => {
      const phone = { viewport: { width: 360, height: 640 }, hasTouch: true, isMobile: true };
      user = await visit(browser, web.url, phone);
      await user.page.addInitScript(() => {
        delete Navigator.prototype.serial;
        const { getContext } = HTMLCanvasElement.prototype;
        HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
          return kind.startsWith("webgl") ? null : getContext.call(this, kind, ...rest);
        };
      });
      await user.page.reload();
      await user.untilRunning();
    });
    afterAll(() => user.page.close());

    it("fits, says what is missing, and can still be turned", async () => {
      expect(await user.page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
      expect(await user.text("#stage")).toContain("needs WebGL");
      expect(await user.text("#sources-hint")).toContain("needs Web Serial");
      expect(await user.button("Connect a BNO08x…").isDisabled()).toBe(true);
      await user.button("Lay flat").tap();
      await user.page.locator("#stage").press("ArrowUp");
      await eventually(() => user.text("#tilt")).toBe("15°");
    });

    it("keeps the keypad and the tracks in the first screen, clear of any notice", async () => {
      await user.page.evaluate(() => scrollTo(0, 0));
      const down = await user.button("Down").boundingBox();
      expect((await user.page.locator("#tracks-panel").boundingBox()).y).toBeLessThan(600);
      await user.drop("way.txt", nmeaLog("4807.000", "4807.100"));
      const notice = await user.page.locator(".notice").boundingBox();
      expect(await user.button("Down").boundingBox()).toEqual(down);
      expect(notice.y).toBeGreaterThan(down.y + down.height);
      expect(notice.y + notice.height).toBeLessThan(
        (await user.page.locator("#tracks-panel").boundingBox()).y,
      );
      await user.button("Remove").tap();
    });

    it("scrolls at a swipe over the 3D view", async () => {
      await user.page
        .locator("#stage")
        .evaluate((stage) => stage.scrollIntoView({ block: "center" }));
      const [before, tilt] = [await user.page.evaluate(() => scrollY), await user.text("#tilt")];
      const touch = await user.page.context().newCDPSession(user.page);
      for (const [type, y] of [
        ["Start", 400],
        ["Move", 390],
        ["Move", 340],
        ["Move", 280],
        ["End"],
      ])
        await touch.send("Input.dispatchTouchEvent", {
          type: `touch${type}`,
          touchPoints: y ? [{ x: 180, y }] : [],
        });
      await eventually(() => user.page.evaluate(() => scrollY)).toBeGreaterThan(before + 50);
      expect(await user.text("#tilt")).toBe(tilt);
    });

    it("plays a capture", async () => {
      await user.drop("east.txt", await captureOf(500_000));
      await user.untilState("over");
      await eventually(() => user.text("#heading")).toBe("90°");
      await eventually(() => user.text("#lower-plot figcaption")).toMatch(
        /Acceleration.*z\s+9\.8/s,
      );
      await user.button("Simulate").tap();
    });

    it("walks the route of an NMEA log, even in UTF-16", async () => {
      await user.drop(
        "walk.txt",
        Buffer.from(`\ufeff${nmeaLog("4807.000", "4807.100")}`, "utf16le"),
      );
      await user.button("Walk its route").tap();
      await user.untilRunning();
      await eventually(() => user.text("#heading")).toBe("0°");
      expect(await user.text("#sources")).toMatch(/Route\s+walk\.txt.*2 from walk\.txt/s);
    });

    it("runs firmware from the picker, and says when it has ended", async () => {
      await user.page.locator("#picker").setInputFiles(join(ROOT, "dist/wasm/hub.wasm"));
      await eventually(() => user.text("#task-rows")).toContain("pixels");
      await user.paste("exit\n");
      await eventually(() => user.text("#state")).toBe("Ended");
    });
  });
});
