// Keeps the user's firmware on a site, with word of how its last build went.

import { randomUUID } from "node:crypto";
import type { MappedFirmware } from "../../../host/index.js";
import type { AppStatus, ServedApp } from "./app-status.js";
import { fileReply, type Site } from "./site.js";

export class AppOnSite {
  constructor(
    private readonly site: Site,
    private readonly name: string,
    private readonly isWatched: boolean,
  ) {}

  /** The last firmware stays until there is another, since a page may be about to fetch it. */
  publish(state: ServedApp["state"], messages = "", firmware?: MappedFirmware): void {
    const { name, isWatched } = this;
    if (firmware) this.put("/app.wasm", firmware.wasm);
    if (firmware?.map) this.put("/app.wasm.map", JSON.stringify(firmware.map));
    const hasMap = firmware?.map !== undefined;
    const app = { id: randomUUID(), name, state, messages, hasMap, isWatched };
    this.put("/app.json", JSON.stringify({ version: 1, app } satisfies AppStatus));
  }

  private put(path: string, content: string | Uint8Array): void {
    this.site.set(path, fileReply(path, Buffer.from(content)));
  }
}
