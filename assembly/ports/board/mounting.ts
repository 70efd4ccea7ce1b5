import { requireThat } from "../../base/fault";
import { Status } from "../../base/status";
import { Mounting } from "../../sensing/mounting";
import { textSetting } from "./settings";

/** At start-up: the setting `name.mounting`, or null if the board has none. */
export function mountingSetting(name: string): Mounting | null {
  const text = textSetting(name + ".mounting");
  if (text.length == 0) return null;
  const mounting = new Mounting();
  requireThat(mounting.parse(text) == Status.Ok, "a mounting is a turn such as y,-x,z");
  return mounting;
}
