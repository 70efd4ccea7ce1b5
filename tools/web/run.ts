// The page's end of one run of firmware in a worker.

import type { UartPort } from "../../host/browser/index.js";
import type { Report, Request, Setup } from "./messages.js";
import { offerUart } from "./serial-bridge.js";

const UPDATE_PERIOD_MS = 30;
const PATIENCE_MS = 5000;

export type Job = Setup | { recording: Uint8Array };

export class Run {
  private readonly worker = new Worker(new URL("./bench/worker.ts", import.meta.url), {
    type: "module",
  });
  private readonly closeLine: (() => void) | undefined;
  private frame = 0;
  private askedMs = 0;
  private silence: ReturnType<typeof setTimeout> | undefined;

  /** `onSilence` is called if an update is long overdue. */
  constructor(
    job: Job,
    uart: UartPort | undefined,
    onReport: (report: Report) => void,
    private readonly onSilence: () => void,
  ) {
    const line = uart && new MessageChannel();
    this.closeLine = line && offerUart(uart, line.port1);
    const start: Request =
      "recording" in job
        ? { kind: "replay", bytes: job.recording }
        : { kind: "start", setup: job, serialLine: line?.port2 ?? null };
    this.worker.postMessage(start, line ? [line.port2] : []);
    this.worker.onmessage = ({ data }: MessageEvent<Report>) => {
      if (data.kind === "update" || data.kind === "failed") clearTimeout(this.silence);
      if (data.kind === "update") this.askSoon();
      onReport(data);
    };
    this.worker.onerror = ({ message }) => {
      clearTimeout(this.silence);
      onReport({
        kind: "failed",
        reason: message || "its worker cannot be loaded from the server",
      });
    };
    this.askSoon();
  }

  send(request: Request): void {
    this.worker.postMessage(request);
  }

  stop(): void {
    cancelAnimationFrame(this.frame);
    clearTimeout(this.silence);
    this.closeLine?.();
    this.worker.onmessage = this.worker.onerror = null;
    this.worker.terminate();
  }

  /** A hidden page gets no animation frames, and so asks for nothing. */
  private askSoon(): void {
    this.frame = requestAnimationFrame((nowMs) => {
      if (nowMs - this.askedMs < UPDATE_PERIOD_MS) return this.askSoon();
      this.askedMs = nowMs;
      this.silence = setTimeout(this.onSilence, PATIENCE_MS);
      this.send({ kind: "update" });
    });
  }
}
