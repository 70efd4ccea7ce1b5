// What the page and its worker say to each other. The page asks for each update, so a hidden or
// busy page builds up no queue.

import type {
  DisplayFrame,
  GpxPoint,
  MappedFirmware,
  Quaternion,
  TaskInfo,
} from "../../host/browser/index.js";
import type { FaultKind } from "../../host/sim/index.js";
import type { ChannelName } from "./channels.js";

export interface NamedFile {
  name: string;
  bytes: Uint8Array;
}

export type ImuSource =
  { kind: "simulated" } | ({ kind: "capture" } & NamedFile) | { kind: "serial"; isRvc: boolean };

/** All that outlasts a restart, apart from the card. */
export interface Setup {
  firmware: MappedFirmware;
  /** Null for the built-in board that the firmware opens. */
  boardFile: NamedFile | null;
  imu: ImuSource;
  /** Null for the built-in route. */
  route: GpxPoint[] | null;
  /** These come before the built-in ones. */
  waypoints: GpxPoint[];
  /** Tells apart the tabs that share the card. */
  tabNumber: number;
}

export type Fault =
  | { part: "imu"; kind: FaultKind }
  | { part: "gps"; kind: "loseFix" | "regainFix" | "garble" | "unplug" | "replug" }
  | { part: "card"; kind: "fill" | "free" | "fail" | "mend" };

/** What the user does to the board. A button goes by the name of its pin. */
export type Input =
  | { kind: "button"; name: string; isDown: boolean }
  | { kind: "volts"; name: string; channel: number; volts: number }
  | { kind: "type"; text: string }
  | { kind: "hold"; orientation: Quaternion | null }
  | { kind: "fault"; fault: Fault }
  | { kind: "waypoints"; points: GpxPoint[] };

export type Request =
  | { kind: "start"; setup: Setup; serialLine: MessagePort | null }
  | { kind: "replay"; bytes: Uint8Array }
  | { kind: "update" | "saveRecording" }
  | { kind: "seek"; timeUs: number }
  | { kind: "play"; isPlaying: boolean }
  | { kind: "readTrack" | "removeTrack"; name: string }
  | Input;

/** One row of a plot. */
export interface Reading {
  channel: ChannelName;
  timeUs: number;
  values: (number | null)[];
  /** If the next one has not come by then, there is a gap. */
  staleUs: number;
}

/** A moment that is marked on the plots and the timeline. */
export interface Mark {
  kind: "injected" | "failure" | "note";
  timeUs: number;
  label: string;
}

export type Counts = Record<"resets" | "busErrors" | "lostSamples" | "damaged", number>;

/** A stretch of the timeline. `lane` is a task's id, or one of the two below. */
export interface Span {
  lane: number;
  startUs: number;
  endUs: number;
}

export const INTERRUPT_LANE = -1;
export const TRANSFER_LANE = -2;

export type TaskRow = TaskInfo & { id: number };

/** A part of the board that the firmware has used, as the firmware last saw or set it. */
export type Part = { key: string; name: string } & (
  | { kind: "pin"; isHigh: boolean; isButton: boolean }
  | { kind: "adc"; channel: number; text: string; volts: number; referenceVolts: number | null }
  | { kind: "level"; text: string; share: number | null }
  | { kind: "traffic"; lines: string[] }
);

/** The parts that have panels of their own. */
export type Uses = Record<"imu" | "display" | "keypad" | "card" | "gps", boolean>;

/** How the tracker gets its heading. The axes are numbered as in its settings. */
export interface Compass {
  topAxis: number;
  faceAxis: number;
  /** Null while it shows magnetic north. */
  declinationDegrees: number | null;
}

/** The extent of a recording or a capture. */
export interface Reel {
  startUs: number;
  endUs: number;
  /** Added to a time of the firmware's, it gives the file's own. */
  originUs: number;
}

/** What has happened since the last update. */
export interface Update {
  timeUs: number;
  /** Whether it starts again from the beginning, so that all that came before is void. */
  isFresh: boolean;
  /** Null in a live run. */
  reel: (Reel & { isPlaying: boolean }) | null;
  /** Null while the firmware runs. */
  ending: { fault: string | null } | null;
  boardName: string;
  uses: Uses;
  /** Null if the screen has not changed. */
  frame: DisplayFrame | null;
  /** Null if none has changed. */
  parts: Part[] | null;
  /** With the IMU's own north. Null if the last that it sent is out of date. */
  orientation: Quaternion | null;
  isImuSimulated: boolean;
  hasImuSpoken: boolean;
  compass: Compass | null;
  consoleText: string;
  readings: Reading[];
  marks: Mark[];
  counts: Counts;
  spans: Span[];
  tasks: TaskRow[];
}

export interface TrackFile {
  name: string;
  sizeBytes: number;
  /** Whether any tab is recording it. */
  isOpen: boolean;
}

/** A new notice takes the place of the last one on its topic. */
export type WorkerTopic = "storage" | "request" | "port" | "replay";

export type Report =
  | { kind: "update"; update: Update }
  | { kind: "tracks"; files: TrackFile[] }
  | { kind: "download"; name: string; bytes: Uint8Array }
  /** A null message says that the problem has gone. */
  | { kind: "problem"; topic: WorkerTopic; message: string | null }
  | { kind: "failed"; reason: string };

export type Reporter = (report: Report) => void;

export function reasonOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
