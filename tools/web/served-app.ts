// Follows the firmware that `tickwork web APP` builds.

import type { FirmwareMap, MappedFirmware } from "../../host/browser/index.js";
import type { AppStatus, ServedApp } from "../cli/server/app-status.js";

const POLL_PERIOD_MS = 250;

export interface AppListener {
  /** Called at the start, and for each change. The firmware is there once it is built. */
  onChange(app: ServedApp, firmware: MappedFirmware | null): void;
  onServer(isAnswering: boolean): void;
}

async function get(path: string): Promise<Response> {
  const response = await fetch(path, { cache: "no-store" });
  if (!response.ok) throw new Error(`the server has no ${path}`);
  return response;
}

const fetchApp = async () => ((await (await get("app.json")).json()) as AppStatus).app;

async function fetchBuild({ hasMap }: ServedApp): Promise<MappedFirmware> {
  const wasm = new Uint8Array(await (await get("app.wasm")).arrayBuffer());
  const map = hasMap ? ((await (await get("app.wasm.map")).json()) as FirmwareMap) : undefined;
  return { wasm, map };
}

/** Returns false if the server has no firmware of the user's. */
export async function followServedApp(listener: AppListener): Promise<boolean> {
  const first = await fetchApp().catch(() => null);
  if (first === null) return false;
  let seen: string | undefined;
  let wasAnswering = true;
  const look = async () => {
    const app = await fetchApp();
    if (app === null || app.id === seen) return;
    listener.onChange(app, app.state === "built" ? await fetchBuild(app) : null);
    seen = app.id;
  };
  const poll = async () => {
    const isAnswering = await look().then(
      () => true,
      () => false,
    );
    if (isAnswering !== wasAnswering) listener.onServer((wasAnswering = isAnswering));
    if (first.isWatched) setTimeout(() => void poll(), POLL_PERIOD_MS);
  };
  await poll();
  return true;
}
