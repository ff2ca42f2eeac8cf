import { randomUUID } from "node:crypto";
import { mkdir, open, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import { InputError, VariobenchError, codeOf, messageOf } from "../core/errors.js";
import { decodeText } from "./text.js";

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EISDIR: "it is a folder",
  ENOTDIR: "part of that path is a file, not a folder",
  EEXIST: "part of that path is a file, not a folder",
  ENOSPC: "the disk is full",
  EROFS: "the disk is read-only",
};

export function fileErrorCause(error: unknown): string {
  return CAUSES[codeOf(error)] ?? messageOf(error);
}

/** Reads a user's file in any usual encoding. A missing one has the code `file-not-found`. */
export async function readTextFile(path: string, maxBytes: number): Promise<string> {
  const tooLarge = (): InputError =>
    new InputError(
      "file-too-large",
      `${path} is over the limit of ${maxBytes / 1e6} MB for this kind of file`,
    );
  try {
    const file = await open(path);
    try {
      if ((await file.stat()).size > maxBytes) throw tooLarge();
      // A pipe has no size to ask for, so count as it is read.
      const chunks: Buffer[] = [];
      let total = 0;
      for await (const chunk of file.createReadStream({ autoClose: false, highWaterMark: 1 << 20 })) {
        total += (chunk as Buffer).length;
        if (total > maxBytes) throw tooLarge();
        chunks.push(chunk as Buffer);
      }
      return decodeText(Buffer.concat(chunks));
    } finally {
      await file.close();
    }
  } catch (error) {
    if (error instanceof InputError) throw error;
    const code = codeOf(error) === "ENOENT" ? "file-not-found" : "file-unreadable";
    throw new InputError(code, `Cannot read ${path}: ${fileErrorCause(error)}`, { cause: error });
  }
}

/** Writes a whole file or leaves the old one, also across a power cut. Creates the folder. */
export async function writeFileSafely(
  path: string,
  content: string | Uint8Array,
  mode = 0o666,
): Promise<void> {
  let temporary: string | undefined;
  try {
    const existing = await stat(path).catch(() => undefined);
    // Renaming would replace a pipe or a device such as /dev/stdout.
    if (existing && !existing.isFile()) return await writeFile(path, content);
    const target = existing ? await realpath(path) : path;
    await mkdir(dirname(target), { recursive: true });
    temporary = `${target}.${randomUUID().slice(0, 8)}.tmp`;
    await writeFile(temporary, content, { mode, flush: true });
    await rename(temporary, target);
    await syncFolder(dirname(target));
  } catch (error) {
    if (temporary) await rm(temporary, { force: true }).catch(() => undefined);
    const Failure = ["EISDIR", "ENOTDIR", "EEXIST"].includes(codeOf(error)) ? InputError : VariobenchError;
    throw new Failure("file-unwritable", `Cannot write ${path}: ${fileErrorCause(error)}`, { cause: error });
  }
}

async function syncFolder(path: string): Promise<void> {
  // Windows and some network file systems cannot sync a folder.
  const folder = await open(path).catch(() => undefined);
  await folder?.sync().catch(() => undefined);
  await folder?.close();
}
