// A debugger, as DevTools is one: it finds a line through the module's source map, stops there, and
// prints what it sees. Its arguments are the inspector's address and the line.

/* global WebSocket, fetch */
import process from "node:process";
import { setTimeout as sleep } from "node:timers/promises";
import {
  generatedPositionFor,
  LEAST_UPPER_BOUND,
  originalPositionFor,
  TraceMap,
} from "@jridgewell/trace-mapping";

const [address, line, pauseMs] = process.argv.slice(2);
const socket = new WebSocket(address);
const waiting = new Map();
const send = (method, params) =>
  new Promise((resolve) => {
    waiting.set(waiting.size + 1, resolve);
    socket.send(JSON.stringify({ id: waiting.size, method, params }));
  });
let wasm;

async function setBreakpoint() {
  const map = (wasm.map = new TraceMap(await (await fetch(wasm.sourceMapURL)).json()));
  const source = map.resolvedSources.find((url) => url.endsWith("/stepped.ts"));
  const { column } = generatedPositionFor(map, {
    source,
    line: Number(line),
    column: 0,
    bias: LEAST_UPPER_BOUND,
  });
  await send("Debugger.setBreakpoint", {
    location: { scriptId: wasm.scriptId, lineNumber: 0, columnNumber: column },
  });
}

async function look(frames) {
  const properties = async ({ objectId }) =>
    (await send("Runtime.getProperties", { objectId, ownProperties: true })).result;
  const locals = {};
  for (const { name, value } of await properties(
    frames[0].scopeChain.find(({ type }) => type === "local").object,
  ))
    locals[name] = (await properties(value)).find((part) => part.name === "value").value.value;
  const places = frames
    .slice(0, 2)
    .map(({ location }) =>
      originalPositionFor(wasm.map, { line: 1, column: location.columnNumber }),
    );
  process.stdout.write(`${JSON.stringify({ places, locals })}\n`);
  await sleep(Number(pauseMs));
}

socket.onmessage = async ({ data }) => {
  const { id, result, method, params } = JSON.parse(data);
  waiting.get(id)?.(result);
  if (
    method === "Debugger.scriptParsed" &&
    params.scriptLanguage === "WebAssembly" &&
    params.sourceMapURL
  )
    wasm = params;
  if (method === "NodeRuntime.waitingForDisconnect") process.exit();
  if (method !== "Debugger.paused") return;
  if (params.hitBreakpoints?.length > 0) await look(params.callFrames);
  else if (wasm && !wasm.map) await setBreakpoint();
  await send("Debugger.resume");
};
socket.onopen = async () => {
  await send("NodeRuntime.notifyWhenWaitingForDisconnect", { enabled: true });
  await send("Debugger.enable");
  await send("Debugger.setInstrumentationBreakpoint", {
    instrumentation: "beforeScriptWithSourceMapExecution",
  });
  await send("Runtime.runIfWaitingForDebugger");
};
