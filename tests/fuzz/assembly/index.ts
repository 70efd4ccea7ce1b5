// Every parser of the core. The setting `parser` chooses one.

export { decode, inputAddress, tolerateMissingHeaders } from "tickwork/assembly/modules/decoder";
export { decoderBlockCount, stepAddress } from "./dialogue";
export { arenaStart, blockCount, blocksAddress } from "./guarded-arena";

import { textSetting } from "tickwork/assembly";
import { serveChip } from "./chip";
import { serveDriver } from "./driver";
import { serveSettings, serveTracks } from "./files";
import { serveFraming } from "./framing";
import { serveNmea, serveShell, serveSlcan } from "./lines";

const parser = textSetting("parser");
if (parser == "framing") serveFraming();
if (parser == "driver") serveDriver();
if (parser == "chip") serveChip();
if (parser == "nmea") serveNmea();
if (parser == "slcan") serveSlcan();
if (parser == "shell") serveShell();
if (parser == "settings") serveSettings();
if (parser == "tracks") serveTracks();
