export { NmeaCounts } from "./counts";
export { FixMode, GpsFix } from "./fix";
export { NmeaParser } from "./parser";
export { NmeaReceiver } from "./receiver";
