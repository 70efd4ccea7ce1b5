// The BNO08x driver's public names.

export { Bno08x, MotionIntent } from "./device/bno08x";
export { Calibrate, Calibration } from "./device/calibration";
export {
  Diagnostics,
  HubCounters,
  HubError,
  Oscillator,
  ProductId,
  ResetCause,
} from "./device/diagnostics";
export { ReportOptions } from "./device/features";
export { Metadata as SensorMetadata } from "./device/metadata";
export { Orientation, TareAxes, TareBasis } from "./device/orientation";
export { FlashRecord, FlashRecords } from "./device/records";
export { Words } from "./device/words";
export { Bno08xOptions } from "./options";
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
} from "./results";
export { rvcAttitude } from "./rvc/attitude";
export { Bno08xRvc } from "./rvc/device";
export { I2cTransport } from "./transport/i2c";
export { SpiTransport } from "./transport/spi";
export { Transport as Bno08xTransport } from "./transport/transport";
export { UartTransport } from "./transport/uart";
