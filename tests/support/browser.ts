import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { ROOT, start } from "./command.js";

const executablePath =
  process.env.CHROMIUM ??
  (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => [join(folder, "chromium"), join(folder, "chromium-browser")])
    .find((path) => existsSync(path));

/** For `describeWithSystem`. The variable CHROMIUM names a browser that is not on the PATH. */
export const CHROMIUM = {
  isPresent: executablePath !== undefined,
  cure: "apt install chromium",
  path: executablePath,
};

/** No traffic of the browser's own, and WebGL without a graphics card. */
export const FLAGS = [
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
  "--use-angle=swiftshader",
  "--enable-unsafe-swiftshader",
];

export function launch(options = {}) {
  return chromium.launch({ executablePath, args: FLAGS, ...options });
}

/**
 * A page with storage of its own. `errors` collects console errors, uncaught exceptions and requests
 * to any other origin. With `serial`, such as `{ bus: "rvc" }`, `navigator.serial` is a `FakeSerial`.
 */
export async function openPage(browser, url, { serial, ...options } = {}) {
  const page = await browser.newPage(options);
  const errors = [];
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  page.on("pageerror", (error) => errors.push(String(error)));
  page.on("request", (request) => {
    const { origin, protocol } = new URL(request.url());
    if (protocol !== "data:" && origin !== new URL(url).origin)
      errors.push(`a request to ${request.url()}`);
  });
  if (serial) {
    const install = `fakeSerial.installFakeSerial(${JSON.stringify(serial)});`;
    await page.addInitScript(`${await fakeSerialScript()};${install}`);
  }
  await page.goto(url);
  return { page, errors };
}

let bundling;

/** fake-serial.ts as a classic script, which defines `fakeSerial`. */
export function fakeSerialScript() {
  return (bundling ??= (async () => {
    const { build } = await import("vite");
    const entry = join(ROOT, "tests/support/fake-serial.ts");
    const [{ output }] = await build({
      configFile: false,
      logLevel: "warn",
      build: { write: false, minify: false, lib: { entry, name: "fakeSerial", formats: ["iife"] } },
    });
    return output[0].code;
  })());
}

/** Runs `tickwork web` on a free port. */
export async function startWeb(app = "") {
  const { child, ended, until } = start(`web ${app} --port 0`);
  const url = (await until(/\/\n/)).trim();
  return { url, stop: () => (child.kill("SIGINT"), ended) };
}
