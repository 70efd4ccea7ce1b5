// The button that asks for a serial port with a BNO08x on it.

import {
  openWebSerial,
  type WebSerialAdapter,
  type WebSerialPort,
} from "../../../host/browser/index.js";
import { watchForReturn } from "../../../host/browser/serial/port.js";
import { byId } from "../dom.js";
import { reasonOf, type Update } from "../messages.js";
import { complain, withdraw } from "./notices.js";

interface Serial extends EventTarget {
  requestPort(): Promise<WebSerialPort>;
}

/** A device that is wired and set up properly has spoken by then. */
const PATIENCE_US = 3e6;

export class SerialPanel {
  /** The open port, if there is one. */
  uart: WebSerialAdapter | undefined;
  private port: WebSerialPort | undefined;
  private stopWatching: (() => void) | undefined;
  private isUnplugged = false;
  private isSilent = false;
  private readonly serial = (navigator as { serial?: Serial }).serial;
  private readonly button = byId("connect", HTMLButtonElement);
  private readonly protocol = byId("protocol", HTMLSelectElement);

  constructor(private readonly onConnect: (isRvc: boolean) => void) {
    this.button.disabled = this.protocol.disabled = this.serial === undefined;
    if (this.serial === undefined) {
      const apology = " A real BNO08x needs Web Serial, which this browser does not offer.";
      byId("sources-hint", HTMLElement).append(apology);
    }
    this.button.addEventListener("click", () => void this.connect());
    this.serial?.addEventListener("disconnect", ({ target }) => {
      if (!this.uart || (target as unknown) !== this.port) return;
      this.isUnplugged = true;
      complain("serial", "The serial port was unplugged. The BNO08x will go on when it is back.");
    });
    this.protocol.addEventListener("change", () => this.uart && this.onConnect(this.isRvc));
  }

  async disconnect(): Promise<void> {
    const { uart } = this;
    if (uart === undefined) return;
    this.uart = undefined;
    this.stopWatching?.();
    withdraw("serial");
    await uart.close().catch(() => undefined);
    this.button.disabled = false;
  }

  /** Suggests the other mode, for as long as nothing has come in this one. */
  show({ timeUs, hasImuSpoken }: Update): void {
    const isSilent = !!this.uart && !this.isUnplugged && !hasImuSpoken && timeUs > PATIENCE_US;
    if (isSilent === this.isSilent) return;
    this.isSilent = isSilent;
    if (!isSilent) return withdraw("mode");
    const [mode, other] = this.isRvc ? ["RVC", "SHTP"] : ["SHTP", "RVC"];
    const need = this.isRvc ? "" : ", and that the firmware opens its IMU";
    const text = `Nothing has come from the BNO08x in UART-${mode}. Its mode pins may be set for UART-${other}. If not, check its wiring${need}.`;
    const act = () => ((this.protocol.value = other.toLowerCase()), this.onConnect(this.isRvc));
    complain("mode", text, { text: `Try UART-${other}`, act });
  }

  private get isRvc(): boolean {
    return this.protocol.value === "rvc";
  }

  /** An adapter that comes back is a new object. */
  private notePlugged(port: WebSerialPort): void {
    this.port = port;
    this.isUnplugged = false;
    withdraw("serial");
  }

  private async connect(): Promise<void> {
    try {
      this.port = await this.serial?.requestPort();
      if (this.port === undefined) return;
      this.uart = await openWebSerial(this.port);
      this.button.disabled = true;
      this.notePlugged(this.port);
      this.stopWatching = watchForReturn(this.port, (port) => this.notePlugged(port));
      this.onConnect(this.isRvc);
    } catch (error) {
      const wasDismissed = error instanceof DOMException && error.name === "NotFoundError";
      if (!wasDismissed) complain("serial", `The BNO08x is not connected: ${reasonOf(error)}`);
    }
  }
}
