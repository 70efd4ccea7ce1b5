// The tracker loses nothing, and says what has become of a recording, a setting or a waypoint.

import { describe, expect, it } from "vitest";
import { readGpx, Status, TickworkError, trackStatistics } from "../../../host/index.js";
import { SimulatedStorage } from "../../../host/sim/index.js";
import { liftLettering } from "../../../tools/cli/view/lettering.js";
import { makeFont } from "../../../tools/generate/graphics/font.js";
import { type Device, ready } from "./device.js";

const place = (name: string, latitude: number) => ({
  ...{ name, latitude, longitude: -120 },
  ...{ elevationM: null, utcMs: null },
});
const ROUTE = [place("start", 45), place("end", 45.01)];
const CAIRNS = Array.from({ length: 30 }, (_, index) => place(`Cairn ${index + 1}`, 46 + index));

const tracksOn = (card: SimulatedStorage) =>
  [...card.files()]
    .filter(([name]) => name.endsWith(".gpx"))
    .map(([, bytes]) => trackStatistics(readGpx(bytes)));
const settingsOn = (card: SimulatedStorage) =>
  Buffer.from(card.files().get("tracker.settings") ?? []).toString();

/** The words on the screen. */
function words({ screen }: Device): string {
  const pixels = Uint8Array.from({ length: 230 * 303 }, (_, at) =>
    Number(screen.isSet(at % 230, Math.floor(at / 230))),
  );
  return liftLettering({ width: 230, height: 303, pixels })
    .map(({ text }) => text)
    .join("\n");
}

/** All the words that it shows in so many seconds, in which notices take turns and names scroll. */
async function wordsDuring(device: Device, seconds: number): Promise<string> {
  let all = "";
  for (let second = 0; second < seconds; second++) {
    await device.wait(1);
    all += `${words(device)}\n`;
  }
  return all;
}

/** A card that fails every call while `state.isFailing`. */
function unreliable(card: SimulatedStorage, state: { isFailing: boolean }): SimulatedStorage {
  return new Proxy(card, {
    get:
      (_, key) =>
      (...values) => {
        if (state.isFailing) throw new TickworkError(Status.BusFault);
        return card[key](...values);
      },
  });
}

describe("a recording", () => {
  it("goes on after a power cut, and says so, but not after Stop", async () => {
    const storage = new SimulatedStorage();
    const first = await ready({ route: ROUTE, storage });
    await first.click("select");
    await first.wait(10);
    first.firmware.stop();

    const second = await ready({ route: ROUTE, storage });
    expect(second.lines).toContainEqual(expect.stringMatching(/^a power cut interrupted the rec/));
    expect(words(second)).toContain("Recording again");
    await second.wait(10);
    expect(await second.status()).toMatchObject({ recording: "on", points: "3" });
    await second.click("select");
    second.firmware.stop();
    expect(tracksOn(storage).map(({ trackPoints }) => trackPoints > 1)).toEqual([true, true]);

    expect(await (await ready({ route: ROUTE, storage })).status()).toMatchObject({
      recording: "off",
    });
  });

  it("ends with the last fix, and is said to be saved", async () => {
    const storage = new SimulatedStorage();
    const device = await ready({ route: ROUTE, storage, settings: { intervalSeconds: 60 } });
    await device.click("select");
    await device.wait(56);
    await device.click("select");
    const [{ trackPoints, distanceM }] = tracksOn(storage);
    expect(trackPoints).toBe(2);
    expect(Math.abs(distanceM - 56 * 1.4)).toBeLessThan(6);
    expect(words(device)).toContain("Track saved");
    expect(device.lines.at(-1)).toBe("the track is saved");
  });

  it("keeps the way up to a lost fix, and the map says that it is lost", async () => {
    const storage = new SimulatedStorage();
    const device = await ready({ route: ROUTE, storage, settings: { intervalSeconds: 60 } });
    await device.type("record on");
    await device.type("screen map");
    await device.wait(40);
    expect(words(device)).not.toContain("No fix");
    device.gps.inject("loseFix");
    await device.wait(3);
    expect(words(device)).toContain("No fix: position unknown");
    expect(Math.abs(tracksOn(storage)[0].distanceM - 40 * 1.4)).toBeLessThan(6);
  });

  it("takes a new interval at once", async () => {
    const device = await ready({ route: ROUTE, settings: { intervalSeconds: 60 } });
    await device.click("select", "up", "select", "up", "up", "select");
    await device.wait(10);
    expect(await device.number("points")).toBeGreaterThanOrEqual(11);
  });

  it("is said to have ended at a full card, which is no longer called full once it has room", async () => {
    const storage = new SimulatedStorage({ capacityBytes: 700 });
    const device = await ready({ route: ROUTE, storage });
    await device.click("select");
    await device.wait(40);
    expect(await wordsDuring(device, 4)).toMatch(/(?=.*Card full)(?=.*Recording ended)/s);
    storage.capacityBytes = 1e6;
    await device.wait(2);
    expect(await device.status()).toMatchObject({ card: "working", recording: "off" });
    expect(await wordsDuring(device, 4)).not.toContain("Card full");
    expect([...storage.files().keys()]).toEqual([expect.stringMatching(/\.gpx$/)]);
  });
});

describe("a setting", () => {
  it("that could not be saved is saved when the card works again", async () => {
    const [card, state] = [new SimulatedStorage(), { isFailing: false }];
    const device = await ready({ storage: unreliable(card, state) });
    state.isFailing = true;
    await device.click("up", "select", "select");
    await device.wait(5);
    expect((await device.status()).card).toBe("failed");
    expect(device.lines.filter((line) => line.startsWith("card failed"))).toHaveLength(1);
    state.isFailing = false;
    await device.wait(1.5);
    expect(settingsOn(card)).toContain("imperial=1");
    expect((await device.status()).card).toBe("working");
  });

  it("that could not be read is not overwritten by its default", async () => {
    const files = { "tracker.settings": "tickwork-settings 1\nintervalSeconds=30\n" };
    const [card, state] = [new SimulatedStorage({ files }), { isFailing: true }];
    const device = await ready({ storage: unreliable(card, state) });
    await device.click("up", "select", "select");
    state.isFailing = false;
    await device.wait(1.5);
    expect(settingsOn(card)).toMatch(/(?=.*imperial=1)(?=.*intervalSeconds=30)/s);
  });
});

describe("the chosen waypoint", () => {
  const relist = (device: Device, points) => (device.atlas.clear(), device.atlas.add(points));

  it("stays the same one when others come before it", async () => {
    const device = await ready({ route: ROUTE, waypoints: CAIRNS });
    await device.type("goto 3");
    relist(device, [place("Hut", 10), place("Lake", 11), ...CAIRNS]);
    await device.wait(1);
    expect((await device.status()).target).toBe("5");
    expect(words(device)).toContain("Cairn 3");
  });

  it("is cleared with a word when it goes, and the list is at its first page", async () => {
    const device = await ready({ route: ROUTE, waypoints: CAIRNS });
    await device.type("goto 29");
    relist(device, CAIRNS.slice(0, 10));
    await device.wait(1);
    expect((await device.status()).target).toBeUndefined();
    expect(words(device)).toMatch(/(?=.*Waypoint gone)(?=.*Page 1 of 2)/s);
    expect(device.lines).toContain("the chosen waypoint is no longer in the list");
  });

  it("has a bearing that is marked when it is magnetic", async () => {
    const device = await ready({ route: ROUTE, waypoints: CAIRNS, settings: { magnetic: 1 } });
    await device.type("goto 1");
    await device.wait(0.5);
    expect(words(device)).toMatch(/Bearing 34\d° \w+, magnetic/);
  });
});

describe("a waypoint's name", () => {
  it("shows its end in the list, and all of itself when it is chosen", async () => {
    const name = (end: string) => `Car park by the old sawmill, beyond the second gate, ${end}`;
    const waypoints = [place(name("north"), 46), place(name("south"), 47)];
    const device = await ready({ route: ROUTE, waypoints });
    await device.type("screen waypoints");
    await device.wait(0.5);
    expect(words(device)).toMatch(/Car park.*north.*\nCar park.*south/s);
    await device.type("goto 2");
    expect(await wordsDuring(device, 6)).toMatch(/Car park.*sawmill.*second gate, south/s);
  });

  it.each([
    ["Vietnamese", "aàảãáạăằẳẵắặâầẩẫấậeèẻẽéẹêềểễếệiìỉĩíịoòỏõóọôồổỗốộơờởỡớợuùủũúụưừửữứựyỳỷỹýỵdđ"],
    ["Greek", "αάβγδεέζηήθιίϊκλμνξοόπρστυύϋφχψωώ"],
    ["Cyrillic", "абвгґдђеёєжзиіїйјклљмнњопрстћуўфхцчџшщъыьэюя"],
  ])("has a shape of its own for each %s letter", (_script, letters) => {
    const font = makeFont();
    for (const alphabet of [letters, letters.toUpperCase()]) {
      const shapes = [...alphabet].map((letter) => font.get(letter)?.join());
      expect([...alphabet].filter((_, at) => shapes.indexOf(shapes[at]) !== at)).toEqual([]);
      expect(shapes).not.toContain(undefined);
    }
  });

  it("is drawn in those letters", async () => {
    const device = await ready({ route: ROUTE, waypoints: [place("Đỉnh Ψηλή Щель", 46)] });
    await device.type("screen waypoints");
    await device.wait(0.5);
    expect(words(device)).toMatch(/ỉnh Ψηλή Щeль/);
  });
});
