// A small file for each reader, and a way to read it as its command does.

import { unpackCalibration } from "../../host/formats/calibration.js";
import { ImuLogReader } from "../../host/formats/imu-log/reader.js";
import { FixLog } from "../../host/gps/log.js";
import { readGpx } from "../../host/formats/gpx/reader.js";
import { JsonFile } from "../../host/formats/json-file.js";
import { CaptureReader, VirtualClock } from "../../host/index.js";
import { openBoard } from "../../host/node/board/open.js";
import { readChipCalibration } from "../../host/node/imu/calibration-file.js";
import { gatherGpx, openTrack, streamNmea } from "../../tools/cli/commands/track-input.js";
import { readChunks, readWhole } from "../../tools/cli/io/files.js";
import { hexOf, shtpFrame, SPELLINGS, TRANSFERS } from "../host/formats/capture/support.js";

async function pushAll(reader, path) {
  for await (const chunk of readChunks(path)) reader.push(chunk);
  reader.end();
}

export async function readCapture(path) {
  const found = [];
  const reader = new CaptureReader({
    transfer: (bytes) => found.push(hexOf(bytes)),
    serial: (_, bytes) => found.push(hexOf(bytes)),
    problem: (message) => found.push(message),
  });
  await pushAll(reader, path);
  return found;
}

export async function readCsv(path) {
  const found = [];
  const onRows = ({ timesUs, accelerometer }) =>
    timesUs.forEach((timeUs, row) => found.push([timeUs, accelerometer[3 * row + 2]]));
  await pushAll(new ImuLogReader(path, { strict: true }, onRows), path);
  return found;
}

export async function readTrack(path) {
  const found = [];
  const source = readChunks(path);
  const add = ({ latitude, longitude }) => found.push([latitude, longitude]);
  try {
    const input = await openTrack(source);
    if (input.format === "nmea") await streamNmea(input, new FixLog(add));
    else readGpx(await gatherGpx(input)).waypoints.forEach(add);
  } finally {
    await source.return(undefined);
  }
  return found;
}

export async function readBoard(path) {
  const opened = await openBoard(path, { clock: new VirtualClock() });
  await opened.close();
  return [Object.keys(opened.board.pins ?? {}), opened.board.settings];
}

export async function readCalibration(path) {
  return unpackCalibration(new JsonFile(path, await readWhole(path, 2 ** 20)).content);
}

const captures = Object.entries(SPELLINGS).map(([name, spell]) => [
  name,
  { read: readCapture, text: `${TRANSFERS.flatMap(spell).join("\n")}\n`, expected: TRANSFERS },
]);

export const SAMPLES = {
  ...Object.fromEntries(captures),
  "UART as text": {
    read: readCapture,
    text: `${TRANSFERS.map(shtpFrame).join("\n")}\n`,
    expected: TRANSFERS.map(shtpFrame),
  },
  CSV: {
    read: readCsv,
    text: "t,gx,gy,gz,ax,ay,az\n0.5,0,0,1e-3,0,0,9.75\n1.25,0,0,0,0,0,-9.5\n",
    expected: [
      [500_000, 9.75],
      [1_250_000, -9.5],
    ],
  },
  GPX: {
    read: readTrack,
    text: '<gpx version="1.1">\n<wpt lat="46.5" lon="-7.25"/>\n</gpx>\n',
    expected: [[46.5, -7.25]],
  },
  NMEA: {
    read: readTrack,
    text: "$GPRMC,120000,A,4630.000,N,00715.000,W,0.0,0.0,010326,,*08\n",
    expected: [[46.5, -7.25]],
  },
  board: {
    read: readBoard,
    text: '{\n"version": 1,\n"pins": { "led": "sim" },\n"settings": { "gain": 1.5 }\n}\n',
    expected: [["led"], { gain: 1.5 }],
  },
  "chip calibration": {
    read: async (path) => (await readChipCalibration(path)).gyroscopeBias,
    text: '{\n"format": "tickwork-chip-calibration",\n"version": 1,\n"driver": "bmi270",\n"gyroscopeBias": [0.25, 0, -1e-3],\n"accelerometerOffset": [0, 0, 0],\n"accelerometerScale": [1, 1, 1]\n}\n',
    expected: [0.25, 0, -0.001],
  },
  calibration: {
    read: readCalibration,
    text: '{\n"format": "tickwork-bno08x-calibration",\n"version": 1,\n"words": [1, 4294967295],\n"checksum": 3969839840\n}\n',
    expected: [1, 4294967295],
  },
};
