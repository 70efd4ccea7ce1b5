import { dirname, resolve } from "node:path";
import { type Board, type Storage } from "../../board/board.js";
import { chipOf } from "../../imu/chips.js";
import { checkWiring } from "../../imu/wiring-checks.js";
import { type Bno08xWiring, sensorBoard, type SensorWiring } from "../../imu/wiring.js";
import { BoardAssembly, imuOptionsOf } from "../../sim/board-file/assembly.js";
import { Entry } from "../../sim/board-file/entry.js";
import type { Clock } from "../../time/clock.js";
import type { WireSensorsOptions } from "../imu/options.js";
import { wireBno08x, type WiredSensors, wireSensors } from "../imu/wire.js";
import { openFolder } from "../storage/folder.js";
import type { Handle } from "../system/connection.js";
import { readSmallFile } from "../system/small-file.js";
import { Models } from "./models.js";
import { REAL_KINDS, type RealKind } from "./real.js";

/** What `openBoard` gives. */
export interface OpenedBoard {
  board: Board;
  /** Each IMU's wiring, by name, for `Sensors.open` or `Bno08x.open` in place of firmware. */
  imus: Record<string, Bno08xWiring & SensorWiring>;
  /** The IMUs on `sim:` buses, by name, for injecting faults. */
  simulatedImus: Record<string, NonNullable<WiredSensors["simulated"]>>;
  /** Frees every real device. It can be called more than once. */
  close(): Promise<void>;
}

class Assembly extends BoardAssembly implements OpenedBoard {
  readonly imus: OpenedBoard["imus"] = {};
  readonly simulatedImus: OpenedBoard["simulatedImus"] = {};
  protected readonly models: Models;
  private readonly opened: Handle[] = [];

  constructor(
    clock: Clock,
    private readonly folder: string,
  ) {
    super(clock);
    this.models = new Models(clock, folder, (entry, board) => this.add(entry, board));
  }

  async close(): Promise<void> {
    for (const part of this.opened.splice(0).reverse()) await part.close();
  }

  protected async openReal(section: string, entry: Entry): Promise<object> {
    const device = entry.child("device");
    const kind: RealKind = REAL_KINDS[section as keyof typeof REAL_KINDS];
    const options = entry.fields<object>({ device: "line", ...kind.shape });
    if (this.clock.isVirtual)
      device.refuse(
        `is ${JSON.stringify(device.value)}, not "sim", so it cannot run in virtual time`,
      );
    const part = await entry.blame(() => kind.open(device.value as string, options, this.clock));
    this.opened.push(part);
    return part.bus ?? part;
  }

  /** A folder keeps no time, so unlike other real parts it can serve a run in virtual time. */
  protected openFolder(entry: Entry, path: string): Promise<Storage> {
    return entry.blame(() => openFolder(path && resolve(this.folder, path)));
  }

  protected async addImu(entry: Entry): Promise<void> {
    const options = { ...imuOptionsOf<WireSensorsOptions>(entry), clock: this.clock };
    if (typeof options.configuration === "string")
      options.configuration = resolve(this.folder, options.configuration);
    if (typeof options.calibration === "string")
      options.calibration = resolve(this.folder, options.calibration);
    const isRvc = options.driver === "bno08x-rvc";
    if (isRvc && options.calibration !== undefined)
      entry.child("calibration").refuse("is for a raw chip");
    const chip = isRvc ? null : await entry.child("driver").blame(() => chipOf(options.driver));
    const wired = await entry.blame<WiredSensors>(() =>
      isRvc ? wireBno08x({ ...options, bus: options.bus ?? "", rvc: true }) : wireSensors(options),
    );
    this.opened.push(wired);
    if (chip) await entry.blame(() => checkWiring(chip, wired.wiring));
    this.imus[entry.name] = wired.wiring;
    if (wired.simulated) this.simulatedImus[entry.name] = wired.simulated;
    this.add(entry, sensorBoard(wired.wiring, entry.name));
  }
}

async function readRoot(path: string): Promise<Entry> {
  // Only a program that opens a board file pays for loading its parser.
  const { readBoardFile } = await import("../../formats/board-file.js");
  const file = readBoardFile(path, await readSmallFile(path, "board file"));
  return new Entry(file, [], file.content);
}

/** Opens or simulates all that a board file names. A mistake is reported with its line and key. */
export async function openBoard(path: string, { clock }: { clock: Clock }): Promise<OpenedBoard> {
  const root = await readRoot(path);
  const assembly = new Assembly(clock, dirname(path));
  try {
    await assembly.addAll(root);
  } catch (error) {
    await assembly.close();
    throw error;
  }
  const { board, imus, simulatedImus } = assembly;
  return { board, imus, simulatedImus, close: () => assembly.close() };
}
