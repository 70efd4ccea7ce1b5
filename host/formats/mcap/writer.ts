// An MCAP file of ROS 2 messages, as Foxglove, PlotJuggler and `ros2 bag` open it.

import { refuse } from "../../checks.js";
import { DEFINITIONS, encode } from "./messages.js";

/** A vector or a quaternion in a ROS message, with its uncertainty. */
export interface RosValue {
  /** A quaternion is `x, y, z, w`. */
  value: number[];
  /** Of x, y and z. Left out, the covariance is all zeros, which in ROS means unknown. */
  variances?: number[];
}

/** The parts of one `sensor_msgs/Imu` message. Any of them may be left out. */
export interface RosImu {
  orientation?: RosValue;
  /** rad/s */
  angularVelocity?: RosValue;
  /** m/s², with gravity */
  linearAcceleration?: RosValue;
}

/** Options for a `RosMcapWriter`. */
export interface RosOptions {
  /** The default is `imu_link`, or for a named device its name. */
  frameId?: string;
}

/** The most that a kill loses: about a second at 100 Hz. */
const CHUNK_BYTES = 32_768;
/** A stamp's seconds are an `int32`. */
const LATEST_US = 2 ** 31 * 1e6;

function numbersOf(part: RosValue | undefined, absent: number[]): number[] {
  const [x = 0, y = 0, z = 0] = part ? (part.variances ?? []) : [-1];
  return [...(part?.value ?? absent), x, 0, 0, 0, y, 0, 0, 0, z];
}

/**
 * Writes ROS 2 IMU messages as an MCAP file. They are added at once, and written when `flush` is
 * awaited. For a sensor's own samples, use an `McapSampleWriter`.
 */
export class RosMcapWriter {
  private queue: {
    topic: string;
    type: keyof typeof DEFINITIONS;
    timeUs: number;
    data: Uint8Array;
  }[] = [];
  private readonly channels = new Map<string, { id: number; sequence: number }>();
  private readonly schemas = new Map<string, number>();
  private readonly encoder = new TextEncoder();
  private writer: import("@mcap/core").McapWriter | undefined;
  private writing: Promise<void> = Promise.resolve();

  constructor(
    /** The bytes are its to keep. */
    private readonly write: (bytes: Uint8Array) => void | Promise<void>,
    private readonly options: RosOptions = {},
  ) {}

  /** On the topic `/imu/data`, or `/DEVICE/data`. */
  addImu(timeUs: number, imu: RosImu, device?: string): void {
    this.add("data", "sensor_msgs/msg/Imu", timeUs, device, [
      ...numbersOf(imu.orientation, [0, 0, 0, 1]),
      ...numbersOf(imu.angularVelocity, [0, 0, 0]),
      ...numbersOf(imu.linearAcceleration, [0, 0, 0]),
    ]);
  }

  /** In µT, on the topic `/imu/mag`, or `/DEVICE/mag`. */
  addField(timeUs: number, { value, variances }: RosValue, device?: string): void {
    const tesla = {
      value: value.map((part) => part / 1e6),
      variances: variances?.map((part) => part / 1e12),
    };
    this.add("mag", "sensor_msgs/msg/MagneticField", timeUs, device, numbersOf(tesla, []));
  }

  flush(): Promise<void> {
    // The library must not be called again before it has answered.
    return (this.writing = this.writing.then(() => this.writeQueue()));
  }

  /** Writes the last chunk and the index. */
  async end(): Promise<void> {
    await this.flush();
    await this.writer?.end();
  }

  private add(
    leaf: string,
    type: keyof typeof DEFINITIONS,
    exactUs: number,
    device: string | undefined,
    numbers: number[],
  ): void {
    const timeUs = Math.round(exactUs);
    if (!(timeUs >= 0 && timeUs < LATEST_US))
      refuse(`ROS has times from 0 to 2^31 s, and not ${timeUs / 1e6} s`);
    const name = device?.replace(/\W/g, "_").replace(/^\d/, "imu$&");
    const frameId = this.encoder.encode(name ?? this.options.frameId ?? "imu_link");
    this.queue.push({
      topic: `/${name ?? "imu"}/${leaf}`,
      type,
      timeUs,
      data: encode(timeUs, frameId, numbers),
    });
  }

  private async start() {
    const { McapWriter } = await import("@mcap/core");
    let position = 0n;
    const write = async (bytes: Uint8Array) => {
      position += BigInt(bytes.length);
      await this.write(bytes.slice());
    };
    const writer = new McapWriter({
      writable: { write, position: () => position },
      chunkSize: CHUNK_BYTES,
    });
    await writer.start({ profile: "ros2", library: "tickwork" });
    return writer;
  }

  private async writeQueue(): Promise<void> {
    const writer = (this.writer ??= await this.start());
    const { queue, channels, schemas } = this;
    this.queue = [];
    for (const { topic, type, timeUs, data } of queue) {
      let channel = channels.get(topic);
      if (channel === undefined) {
        const definition = this.encoder.encode(DEFINITIONS[type]);
        const schemaId =
          schemas.get(type) ??
          (await writer.registerSchema({ name: type, encoding: "ros2msg", data: definition }));
        schemas.set(type, schemaId);
        const metadata = new Map([["offered_qos_profiles", ""]]);
        channel = {
          id: await writer.registerChannel({ topic, schemaId, messageEncoding: "cdr", metadata }),
          sequence: 0,
        };
        channels.set(topic, channel);
      }
      const timeNs = BigInt(timeUs) * 1000n;
      await writer.addMessage({
        channelId: channel.id,
        sequence: channel.sequence++,
        logTime: timeNs,
        publishTime: timeNs,
        data,
      });
    }
  }
}
