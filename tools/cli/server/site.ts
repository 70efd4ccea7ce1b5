// Serves a folder that was read beforehand, so that no request ever names a file on the disk.

import { readdirSync, readFileSync } from "node:fs";
import type { IncomingMessage, RequestListener } from "node:http";
import { extname, join } from "node:path";

const PLAIN_TEXT = "text/plain; charset=utf-8";

const TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".json": "application/json",
  ".map": "application/json",
  ".md": PLAIN_TEXT,
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
  ".woff2": "font/woff2",
};

const POLICY = [
  "default-src 'self'",
  "script-src 'self' 'wasm-unsafe-eval'",
  // The terminal writes its own style sheets.
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data: blob:",
  "worker-src 'self' blob:",
  "object-src 'none'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
];

const HEADERS = {
  "Content-Security-Policy": POLICY.join("; "),
  // These two isolate the page, which gives it a fine clock and lets its workers sleep exactly.
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
  "Cross-Origin-Resource-Policy": "same-origin",
  "X-Content-Type-Options": "nosniff",
  "Cache-Control": "no-cache",
};

/** With any port, since a tunnel may bring the page to another. */
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;

interface Reply {
  status: number;
  type: string;
  body: Buffer;
}

/** The replies for a folder's files, by path. */
export type Site = Map<string, Reply>;

export function fileReply(path: string, body: Buffer): Reply {
  return { status: 200, type: TYPES[extname(path)] ?? "application/octet-stream", body };
}

/** Leaves out links, which could lead anywhere, and hidden files. */
export function readSite(folder: string, prefix = "/"): Site {
  const entries = readdirSync(folder, { withFileTypes: true });
  return new Map(
    entries.flatMap((entry): [string, Reply][] => {
      const path = join(folder, entry.name);
      if (entry.name.startsWith(".")) return [];
      if (entry.isDirectory()) return [...readSite(path, `${prefix}${entry.name}/`)];
      if (!entry.isFile()) return [];
      return [[prefix + entry.name, fileReply(path, readFileSync(path))]];
    }),
  );
}

function refusal(status: number, text: string): Reply {
  return { status, type: PLAIN_TEXT, body: Buffer.from(`${text}\n`) };
}

function replyTo({ method, url = "", headersDistinct }: IncomingMessage, site: Site): Reply {
  // Another site can point its own name at this machine, but cannot hide that name.
  if (!LOOPBACK_HOST.test(headersDistinct.host?.join() ?? ""))
    return refusal(403, "This page is served only as 127.0.0.1 or localhost.");
  if (method !== "GET" && method !== "HEAD") return refusal(405, "Only GET and HEAD are served.");
  let path;
  try {
    path = decodeURIComponent(url.replace(/\?.*/s, ""));
  } catch {
    return refusal(400, "The path is not properly encoded.");
  }
  return site.get(path === "/" ? "/index.html" : path) ?? refusal(404, "There is no such file.");
}

export function serveSite(site: Site): RequestListener {
  return (request, response) => {
    const { status, type, body } = replyTo(request, site);
    response.writeHead(status, {
      ...HEADERS,
      ...(status === 405 && { Allow: "GET, HEAD" }),
      "Content-Type": type,
      "Content-Length": body.length,
    });
    response.end(body);
  };
}
