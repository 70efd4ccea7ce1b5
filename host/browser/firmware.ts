import { failure } from "../checks.js";
import { messageOf, TickworkError } from "../errors.js";
import { Status } from "../generated/base.js";

// Each address is spelt out, because that is the form in which bundlers find a file.
const SHIPPED = {
  hub: () => new URL("../../wasm/hub.wasm", import.meta.url),
  thermometer: () => new URL("../../wasm/thermometer.wasm", import.meta.url),
  tracker: () => new URL("../../wasm/tracker.wasm", import.meta.url),
};

/** The names of the firmware that ships with Tickwork. */
export type ShippedFirmware = keyof typeof SHIPPED;

const WASM_MAGIC = [0, 0x61, 0x73, 0x6d];

/** Where firmware that ships with Tickwork is served, with or without a bundler. */
export function firmwareUrl(name: ShippedFirmware): URL {
  if (Object.hasOwn(SHIPPED, name)) return SHIPPED[name]();
  const names = Object.keys(SHIPPED).join(", ");
  throw new TickworkError(Status.NotFound, `there is no firmware "${name}": choose from ${names}`);
}

/** The bytes for `new Firmware`: of shipped firmware by its name, or of any other by its address. */
export async function fetchFirmware(
  source: ShippedFirmware | (string & {}) | URL,
): Promise<Uint8Array<ArrayBuffer>> {
  const isName = typeof source === "string" && /^\w+$/.test(source);
  const url = String(isName ? firmwareUrl(source as ShippedFirmware) : source);
  const action = `fetch ${url}`;
  const unreachable = (cause: unknown) =>
    Promise.reject(failure(Status.Disconnected, action, messageOf(cause), cause));

  const response = await fetch(url).catch(unreachable);
  if (!response.ok)
    throw failure(Status.NotFound, action, `the server answered ${response.status}`);
  const bytes = new Uint8Array(await response.arrayBuffer().catch(unreachable));
  if (WASM_MAGIC.every((byte, index) => bytes[index] === byte)) return bytes;
  // A development server answers for any missing file with its front page.
  const type = response.headers.get("content-type") ?? "a file";
  throw failure(Status.NotFound, action, `the server sent ${type} that is not WebAssembly`);
}
