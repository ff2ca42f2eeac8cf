// A local socket that takes Stop and nothing else. It needs no room on the disk, and no place among the dashboard's clients.
import { createHash } from "node:crypto";
import { once } from "node:events";
import { existsSync, realpathSync } from "node:fs";
import { rm } from "node:fs/promises";
import { type Socket, connect, createServer } from "node:net";
import { basename, dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { DeviceError, VariobenchError, codeOf, hasCode, messageOf } from "../../core/errors.js";
import type { StationClient } from "../../station/client.js";
import type { WorkspaceParts } from "../../ui/terminal/context.js";
import * as z from "zod";

const greetingSchema = z.object({ pid: z.int(), serves: z.boolean(), addresses: z.array(z.string()) });
const answerSchema = z.union([
  z.object({ angleDeg: z.number().nullable(), warnings: z.array(z.string()) }),
  z.object({ code: z.string(), message: z.string() }),
]);

type Greeting = z.output<typeof greetingSchema>;

/** A process that holds devices. */
export interface StopLine extends Greeting {
  stop(): Promise<{ angleDeg: number | null }>;
}

// Each process that uses a data folder takes the first of its lines that is free.
const LINES = 16;
const SILENCE_MS = 15_000;
// Versions of Node pad a shorter abstract name differently.
const ABSTRACT_NAME_LENGTH = 107;

function linePaths(workspace: WorkspaceParts): string[] {
  const real = (path: string): string =>
    existsSync(path) || dirname(path) === path
      ? realpathSync(path)
      : join(real(dirname(path)), basename(path));
  const digest = createHash("sha256").update(real(workspace.dataFolder.path)).digest("hex").slice(0, 24);
  return Array.from({ length: LINES }, (_, index) => {
    const name = `variobench-${digest}-${index}`;
    if (process.platform === "linux") return `\0${name.padEnd(ABSTRACT_NAME_LENGTH, ".")}`;
    return process.platform === "win32" ? `\\\\.\\pipe\\${name}` : `/tmp/${name}`;
  });
}

/** Takes Stop for `station` until the workspace closes. */
export async function openStopLine(
  workspace: WorkspaceParts,
  station: StationClient,
  greeting: Greeting,
): Promise<void> {
  const stop = async (): Promise<z.input<typeof answerSchema>> => {
    const warnings: string[] = [];
    try {
      return { ...(await station.call("stop", {}, { warn: (text) => warnings.push(text) })), warnings };
    } catch (error) {
      return { code: codeOf(error), message: messageOf(error) };
    }
  };
  const server = createServer((socket) => {
    socket.unref().on("error", () => socket.destroy());
    socket.write(`${JSON.stringify(greeting)}\n`);
    socket.once("data", () => void stop().then((answer) => socket.end(`${JSON.stringify(answer)}\n`)));
  });
  let failure: unknown;
  for (const path of linePaths(workspace)) {
    try {
      // Where a socket is a file, it outlives a process that was killed.
      if (path.startsWith("/") && !(await dial(path).then((socket) => socket?.destroy())))
        await rm(path, { force: true });
      await once(server.listen(path), "listening");
      server.on("error", () => undefined);
      return workspace.defer(() => void server.close());
    } catch (error) {
      failure = error;
    }
  }
  workspace.warn(`Stop from another terminal may not reach this one: ${codeOf(failure)}.`);
}

/** One entry a line, so that a silent process holds up no other. Undefined where nobody listens. */
export function callStopLines(workspace: WorkspaceParts): Promise<StopLine | undefined>[] {
  return linePaths(workspace).map(async (path) => {
    const socket = await dial(path);
    if (!socket) return undefined;
    workspace.defer(() => socket.destroy());
    const lines = createInterface({ input: socket }).on("error", () => undefined);
    const heard = lines[Symbol.asyncIterator]();
    socket.on("close", () => lines.close());
    const hear = async (): Promise<unknown> => {
      const impatience = setTimeout(() => socket.destroy(), SILENCE_MS);
      const line = await heard.next().catch(() => undefined);
      clearTimeout(impatience);
      if (line && !line.done) return JSON.parse(line.value);
      throw new DeviceError(
        "timeout",
        "A running variobench does not answer. End it, or cut the motor's power.",
      );
    };
    const stop: StopLine["stop"] = async () => {
      socket.write("stop\n");
      const answer = answerSchema.parse(await hear());
      if ("code" in answer) throw new VariobenchError(codeOf(answer), answer.message);
      answer.warnings.forEach((warning) => workspace.warn(warning));
      return { angleDeg: answer.angleDeg };
    };
    return { ...greetingSchema.parse(await hear()), stop };
  });
}

async function dial(path: string): Promise<Socket | undefined> {
  const socket = connect(path).on("error", () => undefined);
  try {
    await once(socket, "connect");
    return socket;
  } catch (error) {
    if (hasCode(error, "ECONNREFUSED", "ENOENT")) return undefined;
    throw new DeviceError("server-unreachable", `Cannot reach a running variobench: ${codeOf(error)}.`);
  }
}
