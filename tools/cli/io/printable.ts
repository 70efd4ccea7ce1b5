// Text from a file must not be able to steer the terminal on which it is shown.

/* eslint-disable no-control-regex -- Control characters are the subject here. */

/** All but a tab and a line feed. */
const CONTROLS = /[\0-\x08\x0b-\x1f\x7f-\x9f]/g;
/** What a console needs: colours, moving the cursor, erasing, and the bell. Then any other control. */
const CONSOLE_TOKEN = /(\x1b\[[\d;]*[A-HJKfmsu]|\x1b\[\?25[hl]|[\x07-\x0a\r])|[\0-\x1f\x7f-\x9f]/g;
const UNFINISHED = /\x1b(\[[\d;?]{0,32})?$/;

/** As JSON spells it, so that a line of JSON still says the same. */
const spell = (control: string) => `\\u${control.charCodeAt(0).toString(16).padStart(4, "0")}`;

export function printable(text: string): string {
  return text.replace(CONTROLS, spell);
}

/**
 * For what firmware writes, which may come from a recording or a card. It cannot retitle a window,
 * fill the clipboard or have the terminal type. A pipe gets it unchanged, as it may be a protocol.
 */
export function consoleFilter(isTerminal: boolean): (piece: string) => string {
  let heldBack = "";
  return (piece) => {
    if (!isTerminal) return piece;
    const all = heldBack + piece;
    heldBack = UNFINISHED.exec(all)?.[0] ?? "";
    return all
      .slice(0, all.length - heldBack.length)
      .replace(CONSOLE_TOKEN, (token, allowed?: string) => allowed ?? spell(token));
  };
}
