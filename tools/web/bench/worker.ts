// The firmware runs here, where drawing cannot delay it and it cannot freeze the page. Each run
// has a worker of its own, so ending one is a power cut and leaves nothing behind.

import { reasonOf, type Reporter, type Request, type Setup } from "../messages.js";
import { remoteUart } from "../serial-bridge.js";
import { opensTrackerParts } from "./boards/choice.js";
import { Card } from "./card/card.js";
import { LiveRun } from "./live.js";
import { reviewCapture } from "./review/capture.js";
import { reviewRecording } from "./review/recording.js";
import { Review } from "./review/review.js";

const report: Reporter = (message) => postMessage(message);
let card: Card | null = null;
/** Gives null if the start has failed. */
let starting: Promise<LiveRun | Review | null> = Promise.resolve(null);

async function start(setup: Setup, serialLine: MessagePort | null): Promise<LiveRun | Review> {
  if (opensTrackerParts(setup.firmware.wasm)) card = await Card.open(setup.tabNumber, report);
  if (setup.imu.kind === "capture")
    return reviewCapture(setup.imu.bytes, setup, card?.settings ?? null);
  return LiveRun.start(setup, card, serialLine && remoteUart(serialLine), report);
}

function fail(error: unknown): null {
  report({ kind: "failed", reason: reasonOf(error) });
  return null;
}

async function serve(request: Request): Promise<unknown> {
  if (request.kind === "start")
    return (starting = start(request.setup, request.serialLine).catch(fail));
  if (request.kind === "replay")
    return (starting = reviewRecording(request.bytes, report).catch(fail));
  const run = await starting;
  if (run === null) return;
  switch (request.kind) {
    case "update":
      return report({ kind: "update", update: await run.takeUpdate() });
    case "seek":
      return run instanceof Review && run.seek(request.timeUs);
    case "play":
      return run instanceof Review && run.play(request.isPlaying);
    case "saveRecording":
      if (run instanceof Review) return;
      return report({
        kind: "download",
        name: "last-minute.rec",
        bytes: await run.recording.bytes(),
      });
    case "readTrack":
      return card?.read(request.name);
    case "removeTrack":
      return card?.remove(request.name);
    default:
      return run.act(request);
  }
}

addEventListener("message", ({ data }: MessageEvent<Request>) => {
  serve(data).catch((error) => {
    if (data.kind === "update") return fail(error);
    report({
      kind: "problem",
      topic: "request",
      message: `That did not work: ${reasonOf(error)}.`,
    });
  });
});
