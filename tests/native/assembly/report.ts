import { print, Status, statusName, Text } from "tickwork/assembly";

export const line = new Text();

/** Prints a label, a status, and the first `count` of `bytes`. */
export function report(
  label: string,
  status: Status,
  bytes: StaticArray<u8> | null = null,
  count: i32 = 0,
): void {
  line.clear().add(label).add(" ").add(statusName(status));
  for (let index = 0; index < count; index++) line.add(" ").integer(bytes![index]);
  print(line);
}
