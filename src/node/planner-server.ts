import { once } from "node:events";
import { readdir, readFile } from "node:fs/promises";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { extname } from "node:path";

const LOOPBACK = "127.0.0.1";
const PAGE = new URL("./web/", import.meta.url);
const TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".json": "application/json",
  ".wasm": "application/wasm",
};
const HEADERS = {
  "Cache-Control": "no-cache",
  "X-Content-Type-Options": "nosniff",
  "Cross-Origin-Resource-Policy": "same-origin",
  "Content-Security-Policy": "frame-ancestors 'none'",
};

/** Serves the built page and at most one input, from memory: no request can name any other file. */
export async function servePlanner(port: number, input: object | undefined): Promise<{ url: string; server: Server }> {
  const files = new Map<string, string | Buffer>();
  for (const name of await readdir(PAGE)) files.set(`/${name}`, await readFile(new URL(name, PAGE)));
  if (input) {
    files.set("/input.json", JSON.stringify(input));
    files.set("/index.html", String(files.get("/index.html")).replace("<body", '<body data-input="input.json"'));
  }

  const server = createServer(({ headers, method, url = "" }, response) => {
    const answer = (status: number, body: string | Buffer, type = "text/plain; charset=utf-8"): void => {
      response.writeHead(status, { ...HEADERS, "Content-Type": type }).end(body);
    };
    // Another site can point its own name at this address; the Host header then gives it away.
    if (!/^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i.test(headers.host ?? ""))
      return answer(403, "Only this machine's own address is served.");
    if (method !== "GET" && method !== "HEAD") return answer(405, "Only GET and HEAD are served.");
    const path = url.replace(/\?.*/s, "").replace(/^\/$/, "/index.html");
    const file = files.get(path);
    return file === undefined ? answer(404, "Not found.") : answer(200, file, TYPES[extname(path)]);
  });
  await once(server.listen(port, LOOPBACK), "listening");
  return { url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`, server };
}
