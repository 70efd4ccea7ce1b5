import { putUtf8 } from "../../base/utf8";
import { Uart } from "../../hal/uart";
import { FOREVER } from "../../kernel/duration";

/** What a get-character function returns when nothing has been typed yet. */
export const NO_CHARACTER = -1;
/** What a get-character function returns when nothing more will ever be typed. */
export const END_OF_INPUT = -2;

/** Where a shell's bytes come from and go to. */
export abstract class Terminal {
  abstract put(byte: i32): void;

  /** A byte, `NO_CHARACTER` or `END_OF_INPUT`. With `mayWait`, it may wait for one. */
  abstract get(mayWait: bool): i32;

  /** Called when the shell has finished what it had to say. */
  flush(): void {}

  write(text: string): void {
    putUtf8<Terminal>(this, text);
  }
}

/** A terminal made of any pair of functions. */
@final
export class CharacterTerminal extends Terminal {
  constructor(
    private putCharacter: (byte: i32) => void,
    private getCharacter: () => i32,
  ) {
    super();
  }

  put(byte: i32): void {
    this.putCharacter(byte);
  }

  get(_mayWait: bool): i32 {
    return this.getCharacter();
  }
}

/** A terminal on a UART, or on the console. It writes a line at a time. */
@final
export class UartTerminal extends Terminal {
  private outgoing: StaticArray<u8> = new StaticArray<u8>(160);
  private outgoingBytes: i32 = 0;
  private incoming: StaticArray<u8> = new StaticArray<u8>(32);
  private incomingBytes: i32 = 0;
  private position: i32 = 0;

  constructor(private port: Uart) {
    super();
  }

  put(byte: i32): void {
    this.outgoing[this.outgoingBytes++] = <u8>byte;
    if (byte == 0x0a || this.outgoingBytes == this.outgoing.length) this.flush();
  }

  flush(): void {
    if (this.outgoingBytes > 0) this.port.write(this.outgoing, this.outgoingBytes);
    this.outgoingBytes = 0;
  }

  get(mayWait: bool): i32 {
    if (this.position == this.incomingBytes) {
      this.position = 0;
      this.incomingBytes = this.port.read(
        this.incoming,
        this.incoming.length,
        mayWait ? FOREVER : 0,
      );
    }
    if (this.position < this.incomingBytes) return this.incoming[this.position++];
    return this.port.hasEnded ? END_OF_INPUT : NO_CHARACTER;
  }
}
