// What the core needs from a port, for as-pect specs.

/** as-pect remembers a string by its address, and a `Text` keeps one address for all that it holds. */
function copyOf(text: string): string {
  return "".concat(text);
}

/** A fault is an error that `throws` can see. */
@global
function portFault(_status: i32, message: string, _file: string | null, _line: u32): void {
  throw new Error(copyOf(message));
}


@global
function portNowUs(): i64 {
  return 0;
}


@global
function portPrint(line: string): void {
  log<string>(copyOf(line));
}


@global
function portTrace(_kind: i32, _subject: usize, _value: i32, _timeUs: i64): void {}


@global
function portShowWatchdogs(_countAt: usize): void {}
