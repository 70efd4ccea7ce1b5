// Made from status.ts by `npm run generate`.

import { Status } from "./status";

/** The name of a status, as text for a message. */
export function statusName(status: Status): string {
  switch (status) {
    case Status.Ok:
      return "Ok";
    case Status.Timeout:
      return "Timeout";
    case Status.Full:
      return "Full";
    case Status.Empty:
      return "Empty";
    case Status.Aborted:
      return "Aborted";
    case Status.Late:
      return "Late";
    case Status.InvalidArgument:
      return "InvalidArgument";
    case Status.TooLarge:
      return "TooLarge";
    case Status.NotOwner:
      return "NotOwner";
    case Status.Busy:
      return "Busy";
    case Status.Closed:
      return "Closed";
    case Status.Unsupported:
      return "Unsupported";
    case Status.NotFound:
      return "NotFound";
    case Status.PermissionDenied:
      return "PermissionDenied";
    case Status.AddressNak:
      return "AddressNak";
    case Status.DataNak:
      return "DataNak";
    case Status.BusFault:
      return "BusFault";
    case Status.BusTimeout:
      return "BusTimeout";
    case Status.BusWrongLength:
      return "BusWrongLength";
    case Status.Disconnected:
      return "Disconnected";
    case Status.Overrun:
      return "Overrun";
    case Status.FramingError:
      return "FramingError";
    case Status.ParityError:
      return "ParityError";
    case Status.LineBreak:
      return "LineBreak";
    case Status.NoAcknowledge:
      return "NoAcknowledge";
    case Status.BusOff:
      return "BusOff";
    case Status.DeviceSilent:
      return "DeviceSilent";
    case Status.DeviceReset:
      return "DeviceReset";
    case Status.DeviceRefused:
      return "DeviceRefused";
    case Status.BadReply:
      return "BadReply";
    case Status.ReadOnly:
      return "ReadOnly";
    case Status.WrongDevice:
      return "WrongDevice";
    case Status.NeedsConfiguration:
      return "NeedsConfiguration";
    case Status.AssertionFailed:
      return "AssertionFailed";
    case Status.Trap:
      return "Trap";
    case Status.StackOverflow:
      return "StackOverflow";
    case Status.AllocationAfterStart:
      return "AllocationAfterStart";
    case Status.OutOfMemory:
      return "OutOfMemory";
    case Status.Deadlock:
      return "Deadlock";
    case Status.WatchdogExpired:
      return "WatchdogExpired";
    case Status.Misuse:
      return "Misuse";
    default:
      return "unknown";
  }
}
