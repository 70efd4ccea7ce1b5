// What ADCs and DACs share in Linux's Industrial I/O: a channel is `in_voltageN_raw` or
// `out_voltageN_raw`, and (raw + offset) * scale is in millivolts.

import { checkInteger, failure, invalid } from "../../checks.js";
import { Status } from "../../generated/base.js";
import { errorName } from "../system/errors.js";
import { Folder, type FolderKind } from "./folder.js";

/** What `openAdc` and `openDac` need where the driver does not say. */
export interface IioOptions {
  /** From the data sheet, less the sign bit if it has one. Needed where the driver does not say. */
  resolutionBits?: number;
  /** Needed where the driver gives no scale. */
  referenceVolts?: number;
}

/** Drivers round their scale, and some divide the reference by one step fewer. */
const REFERENCE_TOLERANCE = 0.005;

function kindOf(direction: "in" | "out"): FolderKind {
  return {
    noun:
      direction === "in"
        ? "an IIO device with voltage inputs"
        : "an IIO device with voltage outputs",
    example: "/sys/bus/iio/devices/iio:device0",
    names: /^iio:device\d+$/,
    howToEnable: "load the converter's driver with its device tree overlay",
    subsystem: "iio",
    meanings: {
      EBUSY: [Status.Busy, "its buffer is in use; stop that program, or write 0 to buffer/enable"],
      EINVAL: [
        Status.InvalidArgument,
        "the driver refuses it; check resolutionBits against the data sheet",
      ],
    },
  };
}

export class IioConverter {
  readonly folder: Folder;
  /** There may be gaps among them. */
  readonly channels: number[];
  readonly resolutionBits: number;
  readonly referenceVolts: number;

  constructor(
    path: string,
    private readonly direction: "in" | "out",
    options: IioOptions,
  ) {
    this.folder = new Folder(path, kindOf(direction));
    const raw = new RegExp(`^${direction}_voltage(\\d+)_raw$`);
    this.channels = this.folder
      .list()
      .flatMap((name) => raw.exec(name)?.slice(1).map(Number) ?? [])
      .sort((left, right) => left - right);
    if (this.channels.length === 0) throw this.folder.wrongKind();
    this.resolutionBits = this.findResolution(options.resolutionBits);
    this.referenceVolts = this.findReference(options.referenceVolts);
  }

  get channelCount(): number {
    return Math.max(...this.channels) + 1;
  }

  hasReference(volts: number): boolean {
    return Math.abs(volts / this.referenceVolts - 1) <= REFERENCE_TOLERANCE;
  }

  rawName(channel: number): string {
    if (this.channels.includes(channel)) return `${this.direction}_voltage${channel}_raw`;
    const reason = `it has only ${this.channels.join(", ")}`;
    throw failure(Status.InvalidArgument, `use channel ${channel} of ${this.folder.path}`, reason);
  }

  /** The name of a channel's own attribute, or else of the one that all channels share. */
  attribute(channel: number, what: string): string | undefined {
    const prefix = `${this.direction}_voltage`;
    return [`${prefix}${channel}_${what}`, `${prefix}_${what}`].find((name) =>
      this.folder.has(name),
    );
  }

  number(channel: number, what: string): number | undefined {
    const name = this.attribute(channel, what);
    return name === undefined ? undefined : this.folder.number(name);
  }

  refuse(status: Status, reason: string): never {
    throw failure(status, `open ${this.folder.path}`, reason);
  }

  /** A driver that has no reference supply in the device tree keeps the file, and fails its read. */
  private scaleOf(channel: number): number | undefined {
    try {
      return this.number(channel, "scale");
    } catch (error) {
      if (errorName((error as Error).cause) === "EINVAL") return undefined;
      throw error;
    }
  }

  private statedResolution(): number | undefined {
    const { folder, direction } = this;
    const channel = this.channels[0] as number;
    const range = this.attribute(channel, "raw_available");
    const highest = range && /^\[\S+ \S+ (\d+)\]$/.exec(folder.text(range))?.[1];
    if (highest) return Math.ceil(Math.log2(Number(highest) + 1));
    // Such as "le:s12/16>>4": signed, and 12 bits of 16.
    const type = `scan_elements/${direction}_voltage${channel}_type`;
    const format = folder.has(type) ? /^[bl]e:([su])(\d+)\//i.exec(folder.text(type)) : null;
    return format ? Number(format[2]) - Number(format[1]?.toLowerCase() === "s") : undefined;
  }

  private findResolution(given: number | undefined): number {
    const stated = this.statedResolution();
    const bits = given ?? stated;
    if (bits === undefined)
      this.refuse(
        Status.InvalidArgument,
        "its driver does not say how many bits it has; give resolutionBits",
      );
    checkInteger("resolutionBits", bits, 1, 31);
    if (bits !== (stated ?? bits))
      this.refuse(
        Status.Unsupported,
        `it has ${stated} bits, not ${bits}; leave resolutionBits out`,
      );
    return bits;
  }

  private findReference(given: number | undefined): number {
    if (given !== undefined && !(Number.isFinite(given) && given > 0))
      throw invalid(`referenceVolts must be above 0, not ${given}`);
    const [scale, ...others] = new Set(this.channels.map((channel) => this.scaleOf(channel)));
    if (others.length > 0) {
      const cure = `write the same one to each ${this.direction}_voltageN_scale`;
      this.refuse(Status.Unsupported, `its channels have different scales; ${cure}`);
    }
    if (scale === undefined || scale <= 0)
      return (
        given ??
        this.refuse(Status.InvalidArgument, "its driver gives no scale; give referenceVolts")
      );
    const volts = (scale * 2 ** this.resolutionBits) / 1000;
    if (given !== undefined && Math.abs(given / volts - 1) > REFERENCE_TOLERANCE) {
      const cure = "correct the device tree, or leave referenceVolts out";
      this.refuse(Status.Unsupported, `its reference is ${volts} V, not ${given} V; ${cure}`);
    }
    return volts;
  }
}
