// The firmware API: everything that `import { ... } from "tickwork/assembly"` offers. Each name is
// a promise: see docs/reference/entry-points.md.

export { arenaUsedBytes, memorySizeBytes } from "./base/arena";
export { fault } from "./base/fault";
export { parseNumber } from "./base/parse";
export { ByteRing, Overflow, RecordRing, Records } from "./base/ring";
export { Slot } from "./base/slot";
export { Status } from "./base/status";
export { statusName } from "./base/status-names";
export { Text } from "./base/text";

export {
  AngleUnit,
  arcTangent2,
  cosine,
  EulerAngles,
  Frame,
  fromEulerBatch,
  fromQ16,
  fromQ16Batch,
  fromQ32,
  fromQ32Batch,
  multiplyQuaternionsBatch,
  normaliseQuaternionBatch,
  Quaternion,
  rotateVectorBatch,
  sine,
  toEulerBatch,
  toQ16,
  toQ16Batch,
  toQ32,
  toQ32Batch,
  Vector3,
} from "./math";
export { bearingDegrees, distanceM } from "./math/geodesy";
export { ImuArray } from "./math/fusion/array/imu-array";
export { ImuArrayMember } from "./math/fusion/array/member";
export { MemberState } from "./math/fusion/array/standing";
export { ThermalBias } from "./math/fusion/array/thermal-bias";
export { MagnetometerCalibration } from "./math/fusion/calibration/calibration";
export { CalibrationVerdict, MagnetometerCalibrator } from "./math/fusion/calibration/calibrator";
export { OrientationFilterOptions } from "./math/fusion/filter/options";
export { OrientationFilter } from "./math/fusion/filter/orientation-filter";

export { print } from "./kernel/console";
export {
  enterCritical,
  exitCritical,
  lockScheduler,
  tickCount,
  unlockScheduler,
} from "./kernel/critical";
export { delay, delayUntil, yieldNow } from "./kernel/delay";
export { FOREVER, ms, seconds, us } from "./kernel/duration";
export { deferSwitch, isSwitchDue, TimerInterrupt } from "./kernel/interrupt";
export { EventGroup } from "./kernel/objects/event-group";
export { Mutex, RecursiveMutex } from "./kernel/objects/mutex";
export { Notification } from "./kernel/objects/notification";
export { BlockPool, Pool } from "./kernel/objects/pool";
export { Queue, RecordQueue } from "./kernel/objects/queue";
export { QueueSet } from "./kernel/objects/queue-set";
export { Selectable } from "./kernel/objects/selectable";
export { Semaphore } from "./kernel/objects/semaphore";
export { MessageBuffer, StreamBuffer } from "./kernel/objects/stream-buffer";
export { DeferredCall, Timer, timerTask } from "./kernel/objects/timer";
export { Watchdog } from "./kernel/objects/watchdog";
export { work } from "./kernel/preemption";
export { now } from "./kernel/processor";
export { currentTask, firstTask, spawn, spawnWith, Task } from "./kernel/task";
export { HIGHEST_PRIORITY, TaskState } from "./kernel/task-record";
export { mark } from "./kernel/trace";

export { Display } from "./hal/display";
export { FrameBuffer } from "./hal/frame-buffer";
export { I2c } from "./hal/i2c";
export { Edge, EdgeListener, Level, Pin, PinMode, Pull } from "./hal/pin";
export { Spi } from "./hal/spi";
export { Uart } from "./hal/uart";
export { Adc } from "./hal/analog/adc";
export { AdcBuffer } from "./hal/analog/buffer";
export { AdcCalibration } from "./hal/analog/calibration";
export { Dac } from "./hal/analog/dac";
export { AdcInput, AdcInputOptions } from "./hal/analog/input";
export { AdcPair } from "./hal/analog/pair";
export { AdcSampler, AdcSamplerOptions } from "./hal/analog/sampler";
export { AdcSequence, InjectedAdcSequence } from "./hal/analog/sequence";
export { AdcWatchdog, AdcZone } from "./hal/analog/watchdog";
export { Atlas, Waypoint } from "./hal/atlas";
export { Can, CanMode } from "./hal/can/can";
export { CanFilters } from "./hal/can/filters";
export { CanFrame } from "./hal/can/frame";
export { LatestCanFrames } from "./hal/can/latest";
export { Slcan, SlcanDialect, SlcanOptions } from "./hal/can/slcan";
export { HalfDuplexOptions, HalfDuplexUart } from "./hal/serial/half-duplex";
export { UartReceiver } from "./hal/serial/receiver";
export { UartSender } from "./hal/serial/sender";
export { FlowControl, Parity, UartSettings } from "./hal/serial/settings";
export { SharedUart } from "./hal/serial/shared";
export { TransferState } from "./hal/serial/transfer";
export { Button, ButtonEvent, ButtonOptions } from "./hal/soft/button";
export { EdgeQueue } from "./hal/soft/edge-queue";
export { I2cRegisterFormat, I2cRegisters } from "./hal/soft/i2c-registers";
export { InvertedPin } from "./hal/soft/inverted-pin";
export { ByteOrder, Registers } from "./hal/soft/registers";
export { SharedI2c } from "./hal/soft/shared-i2c";
export { SharedSpi } from "./hal/soft/shared-spi";
export { SoftI2c, SoftI2cOptions } from "./hal/soft/soft-i2c";
export { SoftSpi } from "./hal/soft/soft-spi";
export { SpiArbiter } from "./hal/soft/spi-arbiter";
export { SpiRegisterFormat, SpiRegisters } from "./hal/soft/spi-registers";
export { FileInfo, LONGEST_FILE_NAME, Storage } from "./hal/storage";
export { Counter } from "./hal/timing/counter";
export { ExtendedCounter } from "./hal/timing/extended-counter";
export { Polarity, Pwm } from "./hal/timing/pwm";

export { Discard, HubEvent, HubEventKind, Journal } from "./sensing/events";
export { Mounting } from "./sensing/mounting";
export { SensorOutlet, SensorOutlet as Bno08xOutlet } from "./sensing/outlet";
export { NO_ACCURACY, Sample, SampleFlag } from "./sensing/sample";
export { Sensor, SENSOR_LIMIT, sensorName } from "./sensing/sensor";
export { Track as SensorTrack, Tracks as SensorTracks } from "./sensing/tracks";

export { Bno08x, MotionIntent } from "./drivers/bno08x/device/bno08x";
export { Calibrate, Calibration } from "./drivers/bno08x/device/calibration";
export {
  Diagnostics,
  HubCounters,
  HubError,
  Oscillator,
  ProductId,
  ResetCause,
} from "./drivers/bno08x/device/diagnostics";
export { ReportOptions } from "./drivers/bno08x/device/features";
export { Metadata as SensorMetadata } from "./drivers/bno08x/device/metadata";
export { Orientation, TareAxes, TareBasis } from "./drivers/bno08x/device/orientation";
export { FlashRecord, FlashRecords } from "./drivers/bno08x/device/records";
export { Words } from "./drivers/bno08x/device/words";
export { Bno08xOptions } from "./drivers/bno08x/options";
export {
  Activity,
  activityConfidence,
  Axis,
  isDoubleTap,
  likeliestActivity,
  Stability,
  StabilityChange,
  stabilityOf,
  stepTotal,
  tapDirection,
  wasShaken,
} from "./drivers/bno08x/results";
export { rvcAttitude } from "./drivers/bno08x/rvc/attitude";
export { Bno08xRvc } from "./drivers/bno08x/rvc/device";
export { I2cTransport } from "./drivers/bno08x/transport/i2c";
export { SpiTransport } from "./drivers/bno08x/transport/spi";
export { Transport as Bno08xTransport } from "./drivers/bno08x/transport/transport";
export { UartTransport } from "./drivers/bno08x/transport/uart";
export { NmeaCounts } from "./drivers/gps/counts";
export { FixMode, GpsFix } from "./drivers/gps/fix";
export { NmeaParser } from "./drivers/gps/parser";
export { NmeaReceiver } from "./drivers/gps/receiver";
export { ChipSettings, ImuChip, SelfTest } from "./drivers/imu/chip";
export { Reading, Readings } from "./drivers/imu/reading";
export {
  axesOf,
  AxesSpec,
  ChipSpec,
  RADIANS_PER_DEGREE,
  Relative,
  SpiSpec,
  STANDARD_GRAVITY,
} from "./drivers/imu/spec";
export { VECTOR_BYTES, WiredChip } from "./drivers/imu/wired-chip";
export { Adxl345 } from "./drivers/imu/analog-devices/adxl345";
export { Bmi270 } from "./drivers/imu/bosch/bmi270";
export { MockImu, MockImuOptions } from "./drivers/imu/mock/mock-imu";
export { Ism330dhcx } from "./drivers/imu/st/ism330dhcx";
export { Lsm6dso } from "./drivers/imu/st/lsm6dso";
export { Icm42688 } from "./drivers/imu/tdk/icm42688";
export { Mpu6050 } from "./drivers/imu/tdk/mpu6050";

export { SettingsFile } from "./services/files/settings-file";
export { TrackRecorder } from "./services/files/track-recorder";
export { ICON_SIZE } from "./services/graphics/bitmap";
export { Align, Canvas } from "./services/graphics/canvas";
export { FONT_HEIGHT } from "./services/graphics/font";
export { Icon } from "./services/graphics/icon-table";
export { Ink } from "./services/graphics/raster";
export { State, StateMachine } from "./services/state-machine";
export { LedController } from "./services/led/controller";
export { LedPattern } from "./services/led/pattern";
export { addSampleJson, SAMPLE_JSON_CAPACITY } from "./services/sample-json";
export { Bno08xSource } from "./services/sensors/bno08x-source";
export { ChipSource } from "./services/sensors/chip/source";
export { ChipWiring } from "./services/sensors/chip/wiring";
export { ReportingMode, SensorInfo } from "./services/sensors/info";
export { SensorServiceOptions } from "./services/sensors/options";
export { SensorService } from "./services/sensors/service";
export { SensorSource } from "./services/sensors/source";
export { ChipCalibration } from "./services/sensors/chip/calibration";
export { addAdcCommand } from "./services/shell/adc-command";
export { Arguments as ShellArguments } from "./services/shell/arguments";
export { addGpioCommand, addI2cCommand } from "./services/shell/bus-commands";
export { Command } from "./services/shell/command";
export { SavedVariables } from "./services/shell/saved-variables";
export { Shell, ShellOptions } from "./services/shell/shell";
export { addSystemCommands } from "./services/shell/system-commands";
export {
  CharacterTerminal,
  END_OF_INPUT,
  NO_CHARACTER,
  Terminal,
  UartTerminal,
} from "./services/shell/terminal";
export { Variable } from "./services/shell/variables";
export { animate } from "./services/graphics/animate";
export {
  FALLING_PIXELS_HEIGHT,
  FALLING_PIXELS_WIDTH,
  FallingPixels,
  FallingPixelsOptions,
} from "./services/graphics/falling-pixels";

export {
  boardHas,
  deviceNames,
  isBno08xRvc,
  isConsoleInteractive,
  openAdc,
  openAtlas,
  openBno08x,
  openBno08xRvc,
  openCan,
  openChip,
  openConsole,
  openCounter,
  openDac,
  openDisplay,
  openI2c,
  openPin,
  openPwm,
  lastStopMessage,
  lastStopStatus,
  restartCount,
  openSensors,
  openShell,
  openSpi,
  openStorage,
  openUart,
  setting,
  textSetting,
} from "./ports/board";
export { DeviceKind } from "./ports/device-kind";
export { shareQueue, shareRecordQueue, shareSemaphore } from "./ports/host/host-task";
