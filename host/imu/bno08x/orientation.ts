import { BridgeCall } from "../../generated/modules.js";
import { TareAxes, TareBasis } from "../../generated/drivers.js";
import type { Quaternion } from "../../math/index.js";
import type { Driver } from "../bridge.js";
import { parseMounting } from "../mounting.js";
import { enumValue } from "../names.js";

/** What `Orientation.tare` makes zero. */
export interface TareOptions {
  /** For `all`, the default, hold the device level and facing north. The hub has no other choices. */
  axes?: Uncapitalize<keyof typeof TareAxes>;
  /** The output whose present value becomes zero. The default is `rotationVector`. */
  basis?: Uncapitalize<keyof typeof TareBasis>;
}

/** Which way is zero: tare, and how the device is mounted. */
export class Orientation {
  /** @internal */
  constructor(private readonly bridge: Driver) {}

  /** Makes the present orientation zero, until the device resets unless it is saved. */
  async tare({ axes = "all", basis = "rotationVector" }: TareOptions = {}): Promise<void> {
    const values = [enumValue(TareAxes, axes, "axes"), enumValue(TareBasis, basis, "basis")];
    return this.bridge.request({ action: "tare", call: BridgeCall.Tare, values });
  }

  /**
   * Writes the tare to flash, in place of any saved mounting. The device does not keep a game
   * vector's tare.
   */
  saveTare(): Promise<void> {
    return this.bridge.request({ action: "save the tare", call: BridgeCall.SaveTare });
  }

  /** Undoes the live tare and mounting. A saved one returns at the next reset. */
  clearTare(): Promise<void> {
    return this.bridge.request({ action: "clear the tare", call: BridgeCall.ClearTare });
  }

  /** Undoes the saved tare and mounting as well. */
  clearSavedTare(): Promise<void> {
    return this.bridge.request({ action: "clear the saved tare", call: BridgeCall.ClearSavedTare });
  }

  /**
   * Turns all outputs to match how the device is mounted, for as long as it stays open. Text such as
   * `"y,-x,z"` says where the chip's x, y and z axes point on the body. A quaternion is the device's
   * own, as in its data sheet: (w, -y, -x, z) for the rotation (w, x, y, z) from chip to body.
   */
  setMounting(mounting: string | Quaternion): Promise<void> {
    return this.mount("set", mounting, BridgeCall.SetMounting, BridgeCall.SetMountingAxes);
  }

  /** Writes the mounting to flash, reads it back, and resets the device so that it takes effect. */
  saveMounting(mounting: string | Quaternion): Promise<void> {
    return this.mount("save", mounting, BridgeCall.SaveMounting, BridgeCall.SaveMountingAxes);
  }

  private async mount(
    verb: string,
    mounting: string | Quaternion,
    byQuaternion: BridgeCall,
    byAxes: BridgeCall,
  ): Promise<void> {
    const action = `${verb} the mounting`;
    if (typeof mounting === "string")
      return this.bridge.request({ action, call: byAxes, values: parseMounting(mounting) });
    const { w, x, y, z } = mounting;
    return this.bridge.request({ action, call: byQuaternion, values: [w, x, y, z] });
  }
}
