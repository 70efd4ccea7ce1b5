// The firmware API: everything that `import { ... } from "tickwork/assembly"` offers. Each name is
// a promise: see docs/api.md.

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
export {
  CalibrationVerdict,
  ImuArray,
  ImuArrayMember,
  MagnetometerCalibration,
  MagnetometerCalibrator,
  MemberState,
  OrientationFilter,
  OrientationFilterOptions,
  ThermalBias,
} from "./math/fusion";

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
export {
  Adc,
  AdcBuffer,
  AdcCalibration,
  AdcInput,
  AdcInputOptions,
  AdcPair,
  AdcSampler,
  AdcSamplerOptions,
  AdcSequence,
  AdcWatchdog,
  AdcZone,
  Dac,
  InjectedAdcSequence,
} from "./hal/analog";
export { Atlas, Waypoint } from "./hal/atlas";
export {
  Can,
  CanFilters,
  CanFrame,
  CanMode,
  LatestCanFrames,
  Slcan,
  SlcanDialect,
  SlcanOptions,
} from "./hal/can";
export {
  FlowControl,
  HalfDuplexOptions,
  HalfDuplexUart,
  Parity,
  SharedUart,
  TransferState,
  UartReceiver,
  UartSender,
  UartSettings,
} from "./hal/serial";
export {
  Button,
  ButtonEvent,
  ButtonOptions,
  ByteOrder,
  EdgeQueue,
  I2cRegisterFormat,
  I2cRegisters,
  InvertedPin,
  Registers,
  SharedI2c,
  SharedSpi,
  SoftI2c,
  SoftI2cOptions,
  SoftSpi,
  SpiArbiter,
  SpiRegisterFormat,
  SpiRegisters,
} from "./hal/soft";
export { FileInfo, LONGEST_FILE_NAME, Storage } from "./hal/storage";
export { Counter, ExtendedCounter, Polarity, Pwm } from "./hal/timing";

export { Discard, HubEvent, HubEventKind, Journal } from "./sensing/events";
export { Mounting } from "./sensing/mounting";
export { SensorOutlet, SensorOutlet as Bno08xOutlet } from "./sensing/outlet";
export { NO_ACCURACY, Sample, SampleFlag } from "./sensing/sample";
export { Sensor, SENSOR_LIMIT, sensorName } from "./sensing/sensor";
export { Track as SensorTrack, Tracks as SensorTracks } from "./sensing/tracks";

export {
  Activity,
  activityConfidence,
  Axis,
  Bno08x,
  Bno08xOptions,
  Bno08xRvc,
  Bno08xTransport,
  Calibrate,
  Calibration,
  Diagnostics,
  FlashRecord,
  FlashRecords,
  HubCounters,
  HubError,
  I2cTransport,
  isDoubleTap,
  likeliestActivity,
  MotionIntent,
  Orientation,
  Oscillator,
  ProductId,
  ReportOptions,
  ResetCause,
  rvcAttitude,
  SensorMetadata,
  SpiTransport,
  Stability,
  StabilityChange,
  stabilityOf,
  stepTotal,
  tapDirection,
  TareAxes,
  TareBasis,
  UartTransport,
  wasShaken,
  Words,
} from "./drivers/bno08x";
export { FixMode, GpsFix, NmeaCounts, NmeaParser, NmeaReceiver } from "./drivers/gps";
export {
  Adxl345,
  axesOf,
  AxesSpec,
  Bmi270,
  ChipSettings,
  ChipSpec,
  Icm42688,
  ImuChip,
  Ism330dhcx,
  Lsm6dso,
  MockImu,
  MockImuOptions,
  Mpu6050,
  RADIANS_PER_DEGREE,
  Reading,
  Readings,
  Relative,
  SelfTest,
  SpiSpec,
  STANDARD_GRAVITY,
  VECTOR_BYTES,
  WiredChip,
} from "./drivers/imu";

export { SettingsFile, TrackRecorder } from "./services/files";
export { Align, Canvas, FONT_HEIGHT, Icon, ICON_SIZE, Ink } from "./services/graphics/drawing";
export { LedController, LedPattern, State, StateMachine } from "./services/led";
export { addSampleJson, SAMPLE_JSON_CAPACITY } from "./services/sample-json";
export {
  Bno08xSource,
  ChipCalibration,
  ChipSource,
  ChipWiring,
  ReportingMode,
  SensorInfo,
  SensorService,
  SensorServiceOptions,
  SensorSource,
} from "./services/sensors";
export {
  addAdcCommand,
  addGpioCommand,
  addI2cCommand,
  addSystemCommands,
  CharacterTerminal,
  Command,
  END_OF_INPUT,
  NO_CHARACTER,
  SavedVariables,
  Shell,
  ShellArguments,
  ShellOptions,
  Terminal,
  UartTerminal,
  Variable,
} from "./services/shell";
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
