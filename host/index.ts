// The `tickwork` entry point, for any JavaScript host.
// Each name is a promise: see docs/reference/entry-points.md.

export type {
  Adc,
  AdcSettings,
  Answer,
  Atlas,
  Board,
  CanBus,
  CanFrame,
  CanSettings,
  Counter,
  Dac,
  Display,
  DisplayFrame,
  I2cBus,
  Pin,
  PinPull,
  PinSettings,
  Pwm,
  PwmSettings,
  SpiDevice,
  SpiSettings,
  Storage,
  UartError,
  UartPort,
  UartSettings,
  Unsubscribe,
  Waypoint,
} from "./board/board.js";
export { mergeBoards } from "./board/board.js";
export { listStoredFiles, readStoredFile } from "./board/stored-files.js";
export { FirmwareFault, type SourceFrame, type TaskPlace, TickworkError } from "./errors.js";
export type { FirmwareMap } from "./formats/firmware-map.js";
export { Status } from "./generated/base.js";

export type { Alarm } from "./time/alarm.js";
export type { Clock, ClockOptions, Release } from "./time/clock.js";
export { RealClock } from "./time/real-clock.js";
export { VirtualClock } from "./time/virtual-clock.js";

export type { TracedTask, TraceEvent } from "./formats/trace/event.js";
export { PerfettoWriter } from "./formats/trace/perfetto.js";
export { Firmware, type FirmwareOptions, type RunOutcome } from "./runtime/firmware.js";
export type { BuildChoice } from "./runtime/embedded.js";
export type { HostTask } from "./runtime/host-task.js";
export type { HostTaskBody } from "./runtime/host-tasks.js";
export type { ConsoleInput } from "./runtime/port/console.js";
export type { ByteSource } from "./formats/recording/reader.js";
export type { Recorder, RecordingMark } from "./formats/recording/format.js";
export {
  replay,
  type ReplayOptions,
  type ReplayResult,
  type ReplayState,
  type VariableChange,
} from "./runtime/replay.js";
export type { MappedFirmware } from "./runtime/replay/playback.js";
export type { QueueItem } from "./runtime/shared-objects.js";
export type { Snapshot } from "./runtime/snapshot.js";
export type { TaskInfo } from "./runtime/task-info.js";

export {
  angleBetween,
  type AngleOptions,
  type BatchOptions,
  compassHeading,
  conjugateQuaternion,
  type EulerAngles,
  type EulerOptions,
  type FloatArray,
  Frame,
  fromAxisAngle,
  fromEuler,
  fromEulerBatch,
  fromQ16,
  fromQ16Batch,
  fromQ32,
  fromQ32Batch,
  invertQuaternion,
  multiplyQuaternions,
  multiplyQuaternionsBatch,
  normaliseQuaternion,
  normaliseQuaternionBatch,
  type Quaternion,
  quaternionDot,
  quaternionLength,
  type RotateOptions,
  rotateVector,
  rotateVectorBatch,
  slerp,
  toEuler,
  toEulerBatch,
  toQ16,
  toQ16Batch,
  toQ32,
  toQ32Batch,
  type Vector3,
} from "./math/index.js";
export {
  type AllanPoint,
  type AxisNoise,
  calibrateReadings,
  type CalibrationFit,
  type CombinedReading,
  correctField,
  correctFieldBatch,
  fuseOffline,
  ImuArray,
  type ImuArrayOptions,
  type ImuNoise,
  type ImuReadings,
  type MagnetometerCalibration,
  MagnetometerCalibrator,
  type MemberOptions,
  type MemberReadings,
  type MemberStatus,
  type NoiseFigure,
  NoiseMeter,
  OrientationFilter,
  type OrientationFilterOptions,
  ReadingsCheck,
  type ReadingsDoubt,
  type SensorNoise,
  type ThermalBias,
} from "./fusion/index.js";
export { type ImuLogFile, ImuLogs, type ImuLogSource } from "./formats/imu-log/logs.js";
export type { ImuLogOptions } from "./formats/imu-log/options.js";
export type { ImuRows } from "./formats/imu-log/rows.js";
export {
  type RosImu,
  RosMcapWriter,
  type RosOptions,
  type RosValue,
} from "./formats/mcap/writer.js";
export { type ImuDeviations, type McapOptions, McapSampleWriter } from "./imu/export/mcap.js";
export { type WideOptions, WideWriter } from "./imu/export/wide.js";

export { Bno08xDecoder, type Bno08xDecoderOptions } from "./imu/bno08x/decoder.js";
export {
  type AccuracyName,
  Bno08x,
  type MotionIntentName,
  type ReportOptions,
} from "./imu/bno08x/bno08x.js";
export type { Device, DeviceEventOf, DeviceStatistics, OpenOptions } from "./imu/device.js";
export type { Rate, RateOptions } from "./imu/rate.js";
export type { Calibration, CalibrationEnables } from "./imu/bno08x/calibration.js";
export type {
  Diagnostics,
  HubCounters,
  HubError,
  OscillatorName,
  SensorMetadata,
} from "./imu/bno08x/diagnostics.js";
export type { Orientation, TareOptions } from "./imu/bno08x/orientation.js";
export type { FlashRecords } from "./imu/bno08x/records.js";
export type { SampleStream, StreamOptions } from "./imu/sample-stream.js";
export type { CalibrationData } from "./formats/calibration.js";
export type { ChipCalibration } from "./formats/chip-calibration.js";
export { ChipCalibrator, type ChipCalibratorOptions, type Face } from "./imu/sensors/calibrator.js";
export type { DeviceEvent, DiscardReason, ProductId } from "./imu/events.js";
export type {
  ActivityName,
  AxisName,
  Sample,
  SensorDetails,
  SensorName,
  SensorValues,
  StabilityName,
} from "./imu/sample.js";
export type { SampleBatch } from "./imu/sample-batch.js";
export type { SensorStatistics, Statistics } from "./imu/statistics.js";
export { TransferBatch } from "./imu/bno08x/transfer-batch.js";
export { rvcAttitude } from "./imu/bno08x/rvc-attitude.js";
export { tapWiring } from "./imu/bno08x/tap.js";
export { CaptureReader } from "./formats/capture/reader.js";
export type {
  CaptureBus,
  CaptureReaderOptions,
  CaptureSink,
  SerialProtocol,
} from "./formats/capture/sink.js";
export { CaptureWriter } from "./formats/capture/writer.js";
export {
  bno08xBoard,
  type Bno08xWiring,
  type MockSettings,
  sensorBoard,
  type SensorWiring,
} from "./imu/wiring.js";

export { type ChipInfo, knownChips } from "./imu/chips.js";
export type { SelfTestResult, SensorInfo } from "./imu/sensors/info.js";
export {
  type FlushComplete,
  type SensorEvent,
  type SensorOptions,
  Sensors,
} from "./imu/sensors/sensors.js";

export { readGpx } from "./formats/gpx/reader.js";
export type { Gpx, GpxPoint, GpxRoute, GpxTrack } from "./formats/gpx/types.js";
export { WaypointAtlas } from "./gps/atlas.js";
export { declinationDegrees } from "./gps/declination.js";
export { routeOf } from "./gps/route.js";
export { type TrackStatistics, trackStatistics } from "./gps/statistics.js";
export { type NmeaCounts, type NmeaFix, type NmeaOptions, NmeaReader } from "./gps/nmea.js";
