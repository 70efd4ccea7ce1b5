// The page's entry: keeps what the user has chosen to run, and starts again whenever that changes.

import {
  fetchFirmware,
  type FirmwareMap,
  type GpxPoint,
  type MappedFirmware,
  type ShippedFirmware,
} from "../../host/browser/index.js";
import { isMapOf } from "../../host/formats/firmware-map.js";
import type { ServedApp } from "../cli/server/app-status.js";
import type { Capture } from "./capture.js";
import { CHANNELS } from "./channels.js";
import { Dashboard, showProblem } from "./dashboard.js";
import { byId, counted, setText } from "./dom.js";
import { type Contents, readFile } from "./files.js";
import { claimTabNumber } from "./locks.js";
import { type ImuSource, type NamedFile, reasonOf, type Update } from "./messages.js";
import { acceptFiles } from "./panels/drop.js";
import { complain, tell, withdraw } from "./panels/notices.js";
import { SerialPanel } from "./panels/serial.js";
import { showSources, type Source } from "./panels/sources.js";
import { followServedApp } from "./served-app.js";

const NAMES_IN_A_NOTICE = 3;

const dashboard = new Dashboard(noteUpdate);
const serial = new SerialPanel((isRvc) => useImu({ kind: "serial", isRvc }));
const tabNumber = await claimTabNumber();

let firmware: (MappedFirmware & { name: string }) | undefined;
/** The command's own firmware, as last built. */
let served: typeof firmware;
/** The last that was dropped, which may have come before its firmware. */
let droppedMap: FirmwareMap | undefined;
/** While there is one, it is played in place of all else. */
let recording: NamedFile | undefined;
let boardFile: NamedFile | null = null;
let imu: ImuSource = { kind: "simulated" };
let route: { name: string; points: GpxPoint[] } | undefined;
/** By file name, so that a file dropped again replaces its own. */
const waypointFiles = new Map<string, GpxPoint[]>();
/** As the run has turned out. */
let board = { name: "", hasReceiver: false };

/** The newest file's come first, where the tracker's list opens. */
const waypoints = (): GpxPoint[] => [...waypointFiles.values()].reverse().flat();

const offer = (isOffered: boolean, text: string, act: () => void): Source["actions"] =>
  isOffered ? [[text, act]] : [];

function imuName(): string {
  if (imu.kind === "serial") return `BNO08x on a serial port, ${imu.isRvc ? "RVC" : "SHTP"}`;
  if (imu.kind === "capture") return imu.name;
  return boardFile ? "The board file's" : "Simulated BNO085 on I2C";
}

function placeSources(): Source[] {
  const files = [...waypointFiles.keys()].join(", ");
  if (!board.hasReceiver && files === "" && route === undefined) return [];
  return [
    {
      title: "Route",
      name: route?.name ?? "Built in",
      actions: offer(route !== undefined, "Use built-in", () => useRoute(undefined)),
    },
    {
      title: "Waypoints",
      name: files !== "" ? `${waypoints().length} from ${files}` : route ? "None" : "Built in",
      actions: offer(files !== "", "Remove", () => {
        waypointFiles.clear();
        withdraw("places");
        sendWaypoints();
      }),
    },
  ];
}

function describeSources(): void {
  setText(byId("subject", HTMLElement), (recording ?? firmware)?.name ?? "");
  if (recording) {
    const actions = offer(true, "Close", () => change(() => undefined));
    return showSources([{ title: "Recording", name: recording.name, actions }]);
  }
  const other = firmware?.name === "tracker" ? "hub" : "tracker";
  showSources([
    {
      title: "Firmware",
      name: firmware?.name ?? "None",
      actions:
        served && served !== firmware
          ? [[`Run ${served.name}`, () => change(() => (firmware = served))]]
          : [[`Run ${other}`, () => void useShipped(other)]],
    },
    {
      title: "Board",
      name: boardFile?.name ?? board.name,
      actions: offer(boardFile !== null, "Use built-in", () => change(() => (boardFile = null))),
    },
    {
      title: "IMU",
      name: imuName(),
      actions: offer(imu.kind !== "simulated", "Simulate", () => useImu({ kind: "simulated" })),
    },
    ...placeSources(),
  ]);
}

function noteUpdate(update: Update): void {
  serial.show(update);
  const { boardName: name, uses } = update;
  if (name === board.name && uses.gps === board.hasReceiver) return;
  board = { name, hasReceiver: uses.gps };
  describeSources();
}

function restart(): void {
  if (recording) dashboard.start({ recording: recording.bytes }, undefined);
  else if (firmware) {
    const places = { route: route?.points ?? null, waypoints: waypoints() };
    dashboard.start({ firmware, boardFile, imu, tabNumber, ...places }, serial.uart);
  }
  describeSources();
}

/** Makes a change to what runs, and starts it. */
function change(make: () => unknown): void {
  if (recording) dashboard.stop("ended");
  recording = undefined;
  withdraw("source", "file");
  make();
  restart();
}

async function useShipped(name: ShippedFirmware): Promise<void> {
  try {
    const wasm = await fetchFirmware(name);
    change(() => (firmware = { name, wasm }));
  } catch (error) {
    if (firmware === undefined) dashboard.stop("failed");
    complain("source", `The ${name} firmware cannot be loaded: ${reasonOf(error)}`);
  }
}

/** Firmware that no longer matches its source does not go on running. */
function useServed({ name, state, messages }: ServedApp, built: MappedFirmware | null): void {
  showProblem("build", messages === "" ? null : messages);
  if (built) return change(() => (firmware = served = { ...built, name }));
  if (firmware !== served) return;
  firmware = served = undefined;
  if (recording) return;
  dashboard.stop(state === "building" ? "building" : "unbuilt");
  describeSources();
}

function setImu(source: ImuSource): void {
  imu = source;
  if (source.kind !== "serial") void serial.disconnect();
}

function useImu(source: ImuSource): void {
  change(() => setImu(source));
}

function useRoute(chosen: typeof route): void {
  change(() => (route = chosen));
}

function sendWaypoints(): void {
  dashboard.send({ kind: "waypoints", points: waypoints() });
  describeSources();
}

function usePlaces(name: string, { waypoints, route }: Contents & { kind: "places" }): void {
  waypointFiles.delete(name);
  waypointFiles.set(name, waypoints);
  sendWaypoints();
  const names = waypoints.slice(0, NAMES_IN_A_NOTICE).map((point) => point.name ?? "(no name)");
  const list = names.join(", ") + (waypoints.length > NAMES_IN_A_NOTICE ? ", …" : "");
  // Walking it needs a restart, which would end a track, so that is only offered.
  const walk = route && { text: "Walk its route", act: () => useRoute({ name, points: route }) };
  const text = `Added ${counted(waypoints.length, "waypoint")} from ${name}: ${list}`;
  tell("places", text, walk ?? undefined);
}

function describeCapture(name: string, capture: Capture): void {
  const { sampleCount, happenings, hasTimes, restartCount, problem } = capture;
  const isPlotted = happenings.some((each) => "sample" in each && CHANNELS[each.sample.sensor]);
  const remarks = [
    !isPlotted && "None is of a sensor that is plotted: `tickwork decode` lists them.",
    !hasTimes && "It has no times, so they are spread evenly.",
    restartCount > 0 &&
      `Its times go back ${counted(restartCount, "time")}, so what follows is moved later.`,
    problem !== null && `Part of it is left out, first at ${problem}.`,
  ].filter((remark) => remark !== false);
  const text = [`${name} has ${counted(sampleCount, "sample")}.`, ...remarks].join(" ");
  (remarks.length > 0 ? complain : tell)("source", text);
}

function use(name: string, contents: Exclude<Contents, { kind: "places" }>): void {
  switch (contents.kind) {
    case "firmware":
      return void (firmware = { name, wasm: contents.wasm });
    case "map":
      return void (droppedMap = contents.map);
    case "recording":
      return void (recording = { name, bytes: contents.bytes });
    case "board":
      boardFile = { name, bytes: contents.bytes };
      if (contents.leftOut.length === 0) return;
      return complain(
        "source",
        `Left out of ${name}, as not simulated: ${contents.leftOut.join(", ")}.`,
      );
    case "capture":
      setImu({ kind: "capture", name, bytes: contents.bytes });
      return describeCapture(name, contents.capture);
  }
}

/** All the files of one drop share one restart. */
async function useFiles(files: File[]): Promise<void> {
  const sources: [string, Exclude<Contents, { kind: "places" }>][] = [];
  const refusals: string[] = [];
  for (const file of files) {
    try {
      const contents = await readFile(file);
      if (contents.kind === "places") usePlaces(file.name, contents);
      else sources.push([file.name, contents]);
    } catch (error) {
      refusals.push(`${file.name} cannot be used: ${reasonOf(error)}`);
    }
  }
  withdraw("file");
  if (sources.length > 0) {
    change(() => {
      for (const [name, contents] of sources) use(name, contents);
      if (firmware && droppedMap && isMapOf(droppedMap, firmware.wasm)) firmware.map = droppedMap;
    });
  }
  if (sources.some(([, { kind }]) => kind === "map") && firmware?.map !== droppedMap)
    refusals.push("That map is not of the firmware that is running: drop its .wasm too.");
  for (const refusal of refusals) complain("file", refusal);
}

acceptFiles((files) => void useFiles(files));
describeSources();
const isServed = await followServedApp({
  onChange: useServed,
  onServer: (isAnswering) =>
    isAnswering
      ? withdraw("server")
      : complain(
          "server",
          "`tickwork web` has stopped, so a save no longer restarts the firmware.",
        ),
});
byId("restart", HTMLElement).addEventListener("click", () =>
  (firmware ?? recording) || isServed ? restart() : void useShipped("tracker"),
);
if (!isServed) await useShipped("tracker");
