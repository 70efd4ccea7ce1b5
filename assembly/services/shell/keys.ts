import { INCOMPLETE, Utf8Decoder } from "../../base/utf8";

/** Control keys have their ASCII codes, and arrows and the like those of their usual equivalents. */
export enum Key {
  None = -1,
  Home = 0x01,
  Left = 0x02,
  Cancel = 0x03,
  Delete = 0x04,
  End = 0x05,
  Right = 0x06,
  Backspace = 0x08,
  Tab = 0x09,
  CutToEnd = 0x0b,
  Enter = 0x0d,
  Down = 0x0e,
  Up = 0x10,
  CutToStart = 0x15,
  CutWord = 0x17,
}

const ESCAPE = 0x1b;
const LINE_FEED = 0x0a;
const RUB_OUT = 0x7f;
const NO_BREAK_SPACE = 0xa0;
const BYTE_ORDER_MARK = 0xfeff;

enum State {
  Plain,
  AfterReturn,
  AfterEscape,
  InSequence,
}

function keyOfSequence(final: i32, parameter: i32): Key {
  if (final == 0x7e) {
    if (parameter == 1 || parameter == 7) return Key.Home;
    if (parameter == 4 || parameter == 8) return Key.End;
    return parameter == 3 ? Key.Delete : Key.None;
  }
  if (final == 0x41) return Key.Up;
  if (final == 0x42) return Key.Down;
  if (final == 0x43) return Key.Right;
  if (final == 0x44) return Key.Left;
  return final == 0x48 ? Key.Home : final == 0x46 ? Key.End : Key.None;
}

/** Turns a terminal's bytes into keys and characters. CR, LF and CR LF are each one `Enter`. */
@final
export class KeyDecoder {
  private state: State = State.Plain;
  private parameter: i32 = 0;
  private utf8: Utf8Decoder = new Utf8Decoder();

  /** A `Key`, or a code point from the space up. */
  accept(byte: i32): i32 {
    const state = this.state;
    this.state =
      byte == ESCAPE ? State.AfterEscape : byte == Key.Enter ? State.AfterReturn : State.Plain;
    if (state == State.AfterEscape && (byte == 0x5b || byte == 0x4f)) {
      this.state = State.InSequence;
      this.parameter = 0;
      return Key.None;
    }
    if (state == State.InSequence && byte >= 0x40) return keyOfSequence(byte, this.parameter);
    if (state == State.InSequence && byte >= 0x20) {
      this.state = State.InSequence;
      this.parameter = min(this.parameter * 10 + (byte & 0xf), 1000);
      return Key.None;
    }
    if (byte == ESCAPE) return Key.None;
    if (byte == LINE_FEED) return state == State.AfterReturn ? Key.None : Key.Enter;
    if (byte == RUB_OUT) return Key.Backspace;
    const code = this.utf8.accept(byte);
    // The shell repeats what it is given, and a terminal would obey the controls after `RUB_OUT`.
    const isControl = code >= RUB_OUT && code < NO_BREAK_SPACE;
    return code == INCOMPLETE || code == BYTE_ORDER_MARK || isControl ? Key.None : code;
  }
}
