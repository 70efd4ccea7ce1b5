// The tracker's card in the browser's own storage: shared by tabs, full, and cleared.

import { afterAll, afterEach, beforeAll, expect, it } from "vitest";
import { readGpx } from "../../../host/index.js";
import { CHROMIUM, startWeb } from "../../support/browser.js";
import { describeWithSystem } from "../../support/system.js";
import { eventually, launchForPage, visit } from "./user.js";

describeWithSystem("the page's card", [CHROMIUM], () => {
  let web, browser, tabs, user, devTools, origin;
  beforeAll(async () => {
    [web, browser] = await Promise.all([startWeb(), launchForPage()]);
    tabs = await browser.newContext();
    user = await visit(tabs, web.url);
    devTools = await tabs.newCDPSession(user.page);
    origin = new URL(web.url).origin;
  });
  afterAll(async () => {
    await browser?.close();
    await web?.stop();
  });
  afterEach(() => expect(user.errors).toEqual([]));

  const trackCount = (tab) => tab.page.locator("#tracks li").count();
  const openCount = (tab) => tab.page.locator("#tracks button:disabled").count();
  const hasPoints = () =>
    eventually(async () => Number((await user.status()).points)).toBeGreaterThan(0);

  it("goes on recording after a restart and after a reload", async () => {
    await user.ask("record on");
    await hasPoints();
    await user.button("Restart").click();
    await eventually(() => trackCount(user)).toBe(2);
    await user.page.reload();
    await user.untilRunning();
    await eventually(() => trackCount(user)).toBe(3);
    expect(await user.status()).toMatchObject({ recording: "on" });
    await user.ask("screen totals");
    await eventually(() => openCount(user)).toBe(1);
  });

  it("keeps another tab from taking up or deleting a track that is being recorded", async () => {
    const other = await visit(tabs, web.url);
    await eventually(() => openCount(other)).toBe(1);
    expect(await other.status()).toMatchObject({ recording: "off" });
    // As if its list were a moment out of date.
    other.page.on("dialog", (dialog) => dialog.accept());
    await other.page.locator("#tracks button:disabled").evaluate((button) => {
      button.disabled = false;
      button.click();
    });
    await other.notice("is being recorded");

    await other.page
      .getByLabel(/^Delete /)
      .last()
      .click();
    await eventually(() => trackCount(user)).toBe(2);
    expect(await user.ask("record off")).toContain("the track is saved");
    await eventually(() => openCount(other)).toBe(0);
    const { bytes } = await other.download(other.page.getByLabel(/^Download /).first());
    expect(readGpx(bytes).tracks[0].segments[0].length).toBeGreaterThan(1);
    await other.page.close();
  });

  it("says when the storage is cleared under it, and can record again", async () => {
    await user.ask("record on");
    await hasPoints();
    await devTools.send("Storage.clearDataForOrigin", { origin, storageTypes: "indexeddb" });
    await user.notice("storage was cleared");
    await eventually(() => trackCount(user)).toBe(0);
    await eventually(user.status).toMatchObject({ recording: "off", card: "working" });
    await user.ask("record on");
    await hasPoints();
    await user.ask("record off");
    await eventually(() => trackCount(user)).toBe(1);
  });

  it("stops at the browser's quota, and recovers when there is room", async () => {
    const fresh = await browser.newContext();
    const blank = await fresh.newPage();
    await blank.goto(`${web.url}licenses.md`);
    // The browser asks for its quota only now and then, so this must come before any use.
    const quota = await fresh.newCDPSession(blank);
    await quota.send("Storage.overrideQuotaForOrigin", { origin, quotaSize: 3000 });
    await user.page.close();
    user = await visit(fresh, web.url);
    await user.ask("record on");
    await eventually(user.status).toMatchObject({ card: "full", recording: "off" });
    expect(await user.notices()).toEqual([expect.stringContaining("no more room")]);
    await quota.send("Storage.overrideQuotaForOrigin", { origin });
    await eventually(user.status).toMatchObject({ card: "working" });
    expect(await user.notices()).toEqual([]);
  });
});
