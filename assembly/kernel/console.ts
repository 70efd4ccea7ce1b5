import { Text } from "../base/text";
import { yieldIfDue } from "./preemption";


@lazy const numberText = new Text(32);

/** Writes one line to the console: a string, a `Text`, a number or a boolean. */
export function print<T>(line: T): void {
  if (isString<T>()) portPrint(changetype<string>(line));
  else if (isReference<T>()) portPrint(line.toString());
  else if (isBoolean<T>()) portPrint(line ? "true" : "false");
  else if (isFloat<T>())
    portPrint(
      numberText
        .clear()
        .number(<f64>line)
        .toString(),
    );
  else
    portPrint(
      numberText
        .clear()
        .integer(<i64>line)
        .toString(),
    );
  yieldIfDue();
}
