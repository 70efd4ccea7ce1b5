// What a user does on the page of `tickwork web`, and what they can see there.

import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { FLAGS, launch, openPage } from "../../support/browser.js";

const VIEWPORT = { width: 1200, height: 900 };
/** Tall enough for the whole of `status`, as a user gets it by scrolling. */
const TALL_TERMINAL = "#terminal { min-height: 480px }";

/** With no graphics card, only WebGL is worth emulating one for. */
export const launchForPage = () =>
  launch({ args: [...FLAGS, "--disable-gpu-compositing", "--disable-accelerated-2d-canvas"] });

export const degreesApart = (first, second) => Math.abs(((first - second + 540) % 360) - 180);

export const [ACCENT, RED] = ["#ffb020", "#ff7468"];

export const eventually = (look) => expect.poll(look, { timeout: 20_000, interval: 50 });

/** `browser` can be a context, whose pages are tabs that share their storage. */
export async function visit(browser, url, options = {}) {
  const { page, errors } = await openPage(browser, url, { viewport: VIEWPORT, ...options });
  const terminal = async () =>
    (await page.locator(".xterm-rows > div").allTextContents())
      .map((row) => row.replaceAll("\u00a0", " ").trimEnd())
      .join("\n")
      .trimEnd();
  let asked = 0;

  const user = {
    page,
    errors,
    terminal,
    text: (selector) => page.locator(selector).innerText(),
    button: (name, group = undefined) =>
      (group ? page.getByRole("group", { name: group }) : page).getByRole("button", {
        name,
        exact: true,
      }),
    isShown: (selector) => page.locator(selector).isVisible(),
    notices: () => page.locator(".notice p").allTextContents(),
    part: (name) => page.getByRole("group", { name, exact: true }),
    count: async (title) => Number(await user.text(`#counts div:has-text("${title}") dd`)),
    untilState: (state) => page.locator(`#state[data-state="${state}"]`).waitFor(),

    async untilRunning() {
      await user.untilState("running");
      await page.addStyleTag({ content: TALL_TERMINAL });
    },

    /** The numbers above the upper plot. */
    angles: async () =>
      (await page.locator("#upper-plot figcaption b").allTextContents()).map(Number),

    hasAngles: async () => (await user.angles()).filter(Number.isFinite).length === 3,

    /** Goes to a share of a recording or a capture, and waits until that is shown. */
    async scrub(share) {
      const before = await user.text("#position-text");
      await page.locator("#position").fill(String(share * 1000));
      await eventually(() => user.button("Play").count()).toBe(1);
      await eventually(() => user.text("#position-text")).not.toBe(before);
    },

    async download(button) {
      const [download] = await Promise.all([page.waitForEvent("download"), button.click()]);
      return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
    },

    /** For each row of a canvas, how many of its pixels have a colour, given as `#rrggbb`. */
    rowsOf: (selector, colour) =>
      page.locator(selector).evaluate((canvas, colour) => {
        const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
        const wanted = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
        const rows = new Array(canvas.height).fill(0);
        for (let at = 0; at < data.length; at += 4) {
          const isNear = wanted.every((part, index) => Math.abs(data[at + index] - part) < 12);
          if (isNear && data[at + 3] > 100) rows[Math.floor(at / 4 / canvas.width)]++;
        }
        return rows;
      }, colour),

    paste: (text) =>
      page.evaluate((text) => {
        const clipboardData = new DataTransfer();
        clipboardData.setData("text/plain", text);
        const input = document.querySelector("#terminal textarea");
        input.dispatchEvent(new ClipboardEvent("paste", { clipboardData }));
      }, text),

    /** Gives what the shell answers, which is whole once the next word typed is echoed. */
    async ask(command) {
      const mark = `mark${++asked}`;
      // A terminal that is out of view is not drawn.
      await page.locator("#terminal").scrollIntoViewIfNeeded();
      await user.paste(`\x15${command}\n${mark}`);
      await eventually(terminal).toMatch(new RegExp(`> ${mark}$`));
      const shown = await terminal();
      return shown.slice(
        shown.lastIndexOf(`> ${command}\n`) + command.length + 3,
        shown.lastIndexOf("\n"),
      );
    },

    async status() {
      const lines = (await user.ask("status")).matchAll(/^(\w+): (.*)$/gm);
      return Object.fromEntries([...lines].map(([, name, value]) => [name, value]));
    },

    async drop(name, content) {
      const dataTransfer = await page.evaluateHandle(
        ([name, base64]) => {
          const transfer = new DataTransfer();
          const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
          transfer.items.add(new File([bytes], name));
          return transfer;
        },
        [name, Buffer.from(content).toString("base64")],
      );
      await page.dispatchEvent("main", "drop", { dataTransfer });
    },

    /** Waits for a notice that says this, and dismisses it. */
    async notice(text) {
      const notice = page.locator(".notice", { hasText: text });
      const said = await notice.locator("p").innerText();
      await notice.getByLabel("Dismiss").dispatchEvent("click");
      return said;
    },

    /** Of the ink in a rectangle of the tracker's screen: its share, and its middle from -1 to 1. */
    ink: (left, top, width, height) =>
      page.locator("#screen").evaluate(
        (screen, rectangle) => {
          const [x, y, columns, rows] = rectangle.map((pixels) => (pixels * screen.width) / 230);
          if (screen.width < 230) return { share: 0, across: 0 };
          const { data } = screen.getContext("2d").getImageData(x, y, columns, rows);
          let [count, sum] = [0, 0];
          for (let at = 0; at < columns * rows; at++) {
            if (data[4 * at] > 128) continue;
            count++;
            sum += at % columns;
          }
          return { share: count / (columns * rows), across: (2 * sum) / count / columns - 1 };
        },
        [left, top, width, height],
      ),

    async drag(right, down) {
      await page.locator("#stage").scrollIntoViewIfNeeded();
      const { x, y, width, height } = await page.locator("#stage").boundingBox();
      await page.mouse.move(x + width / 2, y + height / 2);
      await page.mouse.down();
      await page.mouse.move(x + width / 2 + right, y + height / 2 + down, { steps: 2 });
      await page.mouse.up();
    },
  };
  await user.untilRunning();
  return user;
}
