// The simulated parts of a board file. A page can reach no device or file that one names.

import {
  type Board,
  type Clock,
  sensorBoard,
  type SensorWiring,
} from "../../../../host/browser/index.js";
import { readBoardFile } from "../../../../host/formats/board-file.js";
import { chipOf } from "../../../../host/imu/chips.js";
import { checkWiring } from "../../../../host/imu/wiring-checks.js";
import { BoardAssembly, imuOptionsOf } from "../../../../host/sim/board-file/assembly.js";
import { Entry } from "../../../../host/sim/board-file/entry.js";
import type { ModelSource } from "../../../../host/sim/board-file/simulation.js";
import {
  type FaultKind,
  type Motion,
  SimulatedBno08x,
  type SimulatedButton,
  type SimulatedChip,
  SimulatedImu,
} from "../../../../host/sim/index.js";
import type { NamedFile } from "../../messages.js";

export interface FaultyImu {
  inject(kind: FaultKind): void;
}

export interface FileBoard {
  board: Board;
  buttons: ReadonlyMap<string, SimulatedButton>;
  imus: FaultyImu[];
  /** The keys of the parts that are not simulated. */
  leftOut: string[];
}

type ImuOptions = Omit<SensorWiring, "configuration" | "calibration"> & {
  bus?: string;
  calibration?: string;
};

class PageAssembly extends BoardAssembly implements FileBoard {
  readonly imus: FaultyImu[] = [];
  readonly leftOut: string[] = [];
  protected readonly models: ModelSource = {
    make: (entry) => entry.refuse("is a model, which only `tickwork run --board` can load"),
  };

  /** Without a `motion`, the IMU called "imu" is left to the caller. */
  constructor(
    clock: Clock,
    private readonly motion: Motion | null,
  ) {
    super(clock);
  }

  get buttons(): ReadonlyMap<string, SimulatedButton> {
    return this.simulation?.buttons ?? new Map<string, SimulatedButton>();
  }

  protected openReal(_section: string, entry: Entry): Promise<null> {
    return this.leaveOut(entry);
  }

  protected openFolder(entry: Entry): Promise<null> {
    return this.leaveOut(entry);
  }

  protected async addImu(entry: Entry): Promise<void> {
    const { bus = "", calibration, ...options } = imuOptionsOf<ImuOptions>(entry);
    if (entry.name === "imu" && this.motion === null) return;
    if (bus !== "" && !bus.startsWith("sim")) return void this.leaveOut(entry);
    if (calibration !== undefined) await this.leaveOut(entry.child("calibration"));
    const wiring = await entry.blame(() => this.simulateImu(bus, options));
    this.add(entry, sensorBoard(wiring, entry.name));
  }

  private simulateImu(busName: string, options: Omit<ImuOptions, "calibration">): SensorWiring {
    const { driver, address, acceptId, mounting, largestReadBytes, mock } = options;
    const isRvc = driver === "bno08x-rvc";
    const chip = isRvc ? null : chipOf(driver);
    if (chip?.addresses.length === 0) return { driver, mock, mounting };
    const bus = busName.slice("sim:".length);
    if (bus !== "i2c" && bus !== "spi" && (bus !== "uart" || chip))
      throw new Error(`bus must be sim:i2c${chip ? " or sim:spi" : ", sim:spi or sim:uart"}`);
    const common = { clock: this.clock, motion: this.motion ?? undefined, address };
    const imu = chip
      ? new SimulatedImu({ ...common, chip: driver as SimulatedChip, bus: bus as "i2c" | "spi" })
      : new SimulatedBno08x({ ...common, bus: isRvc ? "rvc" : bus });
    this.imus.push(imu);
    const wiring: SensorWiring = { ...imu.wiring, mounting, largestReadBytes };
    if (chip === null) return wiring;
    // A simulated chip takes any configuration of the right length.
    if (chip.configurationBytes > 0) wiring.configuration = new Uint8Array(chip.configurationBytes);
    checkWiring(chip, Object.assign(wiring, { driver, acceptId }));
    return wiring;
  }

  private leaveOut(entry: Entry): Promise<null> {
    this.leftOut.push(entry.key.join("."));
    return Promise.resolve(null);
  }
}

/** A mistake is reported with its line and key. */
export async function openBoardFile(
  { name, bytes }: NamedFile,
  clock: Clock,
  motion: Motion | null,
): Promise<FileBoard> {
  const file = readBoardFile(name, bytes);
  const assembly = new PageAssembly(clock, motion);
  await assembly.addAll(new Entry(file, [], file.content));
  return assembly;
}
