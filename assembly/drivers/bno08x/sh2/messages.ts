/** The first byte of each message on the control channel, and of the records among reports. */
export enum MessageId {
  FlushDone = 0xef,
  Flush = 0xf0,
  CommandReply = 0xf1,
  Command = 0xf2,
  RecordData = 0xf3,
  RecordRead = 0xf4,
  RecordStatus = 0xf5,
  RecordWriteData = 0xf6,
  RecordWrite = 0xf7,
  ProductId = 0xf8,
  ProductIdRequest = 0xf9,
  Rebase = 0xfa,
  BaseTime = 0xfb,
  FeatureState = 0xfc,
  SetFeature = 0xfd,
  GetFeature = 0xfe,
}

/** The one-byte messages of the executable channel. */
export enum Executable {
  Reset = 1,
  On = 2,
  Sleep = 3,
}

export const LONGEST_REPLY_BYTES = 17;

/** The length of a message from the hub, or 0 for an id that it does not send on this channel. */
export function replyLength(id: i32): i32 {
  switch (id) {
    case MessageId.FlushDone:
      return 2;
    case MessageId.RecordStatus:
      return 4;
    case MessageId.CommandReply:
    case MessageId.RecordData:
    case MessageId.ProductId:
      return 16;
    case MessageId.FeatureState:
      return LONGEST_REPLY_BYTES;
    default:
      return 0;
  }
}

/** The commands that a command request can carry. */
export enum Command {
  ListErrors = 0x01,
  Counters = 0x02,
  Tare = 0x03,
  SaveCalibration = 0x06,
  Calibration = 0x07,
  PeriodicSave = 0x09,
  Oscillator = 0x0a,
  ClearCalibrationAndReset = 0x0b,
  MotionIntent = 0x0e,
}
