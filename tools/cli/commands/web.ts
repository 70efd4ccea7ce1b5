import { once } from "node:events";
import { existsSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { basename, join } from "node:path";
import { messageOf } from "../../../host/errors.js";
import { formatDiagnostic } from "../../build/diagnostics.js";
import { PACKAGE_ROOT } from "../../build/paths.js";
import { finishOnInterrupt, interruption, note, output } from "../io/console.js";
import { loadApp } from "../io/firmware.js";
import { AppOnSite } from "../server/app.js";
import { readSite, serveSite } from "../server/site.js";
import { describeFailure } from "../view/failure.js";

const LOOPBACK = "127.0.0.1";
const ANOTHER_PORT = "choose another with --port, or any free one with --port 0";

const REASONS: Partial<Record<string, string>> = {
  EADDRINUSE: `another program is using it; stop that, or ${ANOTHER_PORT}`,
  EACCES: `the system keeps it for privileged programs; ${ANOTHER_PORT}`,
};

async function buildOnEachSave(path: string, served: AppOnSite): Promise<void> {
  const [{ runOnEachSave }, { buildFirmware }] = await Promise.all([
    import("./run-watch.js"),
    import("./build.js"),
  ]);
  await runOnEachSave(
    path,
    (onSources) => {
      served.publish("building");
      return buildFirmware(path, { onSources }).catch((error: unknown) => {
        served.publish("failed", describeFailure(error));
        throw error;
      });
    },
    (built) => {
      const warnings = built.warnings.map((warning) => formatDiagnostic(warning, "warning"));
      return Promise.resolve(served.publish("built", warnings.join("\n"), built));
    },
  );
}

export async function web({ port }: { port: number }, app?: string): Promise<void> {
  const folder = join(PACKAGE_ROOT, "dist", "web");
  if (!existsSync(join(folder, "index.html")))
    throw new Error(`the page is missing from ${folder}: make it with \`npm run build\``);
  const site = readSite(folder);
  const source = app !== undefined && /\.ts$/i.test(app) ? app : undefined;
  const served = new AppOnSite(site, basename(app ?? ""), source !== undefined);
  if (source !== undefined && !existsSync(source)) throw new Error(`there is no file ${source}`);
  if (source !== undefined) served.publish("building");
  else if (app !== undefined) served.publish("built", "", await loadApp(app, {}));
  const server = createServer(serveSite(site));
  try {
    await once(server.listen(port, LOOPBACK), "listening");
  } catch (cause) {
    const reason = REASONS[(cause as NodeJS.ErrnoException).code ?? ""] ?? messageOf(cause);
    throw new Error(`cannot serve on port ${port}: ${reason}`, { cause });
  }
  finishOnInterrupt();
  output.line(`http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`);
  note("Open that address in a browser. Ctrl-C stops the server.");
  try {
    if (source !== undefined) await buildOnEachSave(source, served);
    if (!interruption.aborted) await once(interruption, "abort");
  } finally {
    server.close();
    // A browser keeps its connections open, and they would keep the process alive.
    server.closeAllConnections();
  }
}
