import { mkdir, open, realpath, rm, stat, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import { InputError, VariobenchError, codeOf, hasCode, messageOf } from "../core/errors.js";
import { decodeText } from "../formats/text.js";

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EISDIR: "it is a folder",
  ENOTDIR: "part of that path is a file, not a folder",
  EEXIST: "part of that path is a file, not a folder",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EROFS: "the disk is read-only",
};

export function fileErrorCause(error: unknown): string {
  return CAUSES[codeOf(error)] ?? messageOf(error);
}

/** Reads a user's file in any usual encoding, gzipped or not. A missing one has the code `file-not-found`. */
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
      const bytes = Buffer.concat(chunks);
      if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return decodeText(bytes);
      return decodeText((await import("node:zlib")).gunzipSync(bytes, { maxOutputLength: maxBytes }));
    } finally {
      await file.close();
    }
  } catch (error) {
    if (error instanceof InputError) throw error;
    if (codeOf(error) === "ERR_BUFFER_TOO_LARGE") throw tooLarge();
    const code = codeOf(error) === "ENOENT" ? "file-not-found" : "file-unreadable";
    throw new InputError(code, `Cannot read ${path}: ${fileErrorCause(error)}`, { cause: error });
  }
}

interface WriteOptions {
  /** Default: that of the file replaced, else the usual one. */
  mode?: number;
  /** False spares the wait for the disk, where a power cut may lose the file. */
  sync?: boolean;
  signal?: AbortSignal;
}

/** Writes a whole file or leaves the old one, also across a power cut. Creates the folder. */
export async function writeFileSafely(
  path: string,
  content: string | Uint8Array | Iterable<string>,
  modeOrOptions: number | WriteOptions = {},
): Promise<void> {
  const {
    mode,
    sync = true,
    signal,
  }: WriteOptions = typeof modeOrOptions === "number" ? { mode: modeOrOptions } : modeOrOptions;
  try {
    const existing = await stat(path).catch(() => undefined);
    // Renaming would replace a pipe or a device such as /dev/stdout.
    if (existing && !existing.isFile()) return await writeFile(path, content, { signal });
    await mkdir(dirname(path), { recursive: true });
    const { default: writeFileAtomic } = await import("write-file-atomic");
    // The library's own write takes a part for the whole when the disk fills, so we fill its temporary file.
    const fill = (temporary: string): unknown => writeFile(temporary, content, { signal });
    await writeFileAtomic(path, "", { mode, fsync: sync, tmpfileCreated: fill });
    if (sync) await syncFolder(dirname(await realpath(path)));
  } catch (error) {
    signal?.throwIfAborted();
    throw error instanceof VariobenchError ? error : unwritable(path, error);
  }
}

/** Leaves an empty file. That needs no free space, so it works on a full disk. */
export async function emptyFile(path: string): Promise<void> {
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, "", { flush: true });
    await syncFolder(dirname(path));
  } catch (error) {
    throw unwritable(path, error);
  }
}

export async function removeFile(path: string): Promise<void> {
  try {
    await rm(path, { force: true });
    await syncFolder(dirname(path));
  } catch (error) {
    throw unwritable(path, error);
  }
}

/** True if a write failed only for want of space. */
export function isDiskFull(error: unknown): boolean {
  return error instanceof Error && hasCode(error.cause, "ENOSPC", "EDQUOT");
}

function unwritable(path: string, cause: unknown): VariobenchError {
  const Failure = hasCode(cause, "EISDIR", "ENOTDIR", "EEXIST") ? InputError : VariobenchError;
  return new Failure("file-unwritable", `Cannot write ${path}: ${fileErrorCause(cause)}`, { cause });
}

async function syncFolder(path: string): Promise<void> {
  // Windows and some network file systems cannot sync a folder.
  const folder = await open(path).catch(() => undefined);
  await folder?.sync().catch(() => undefined);
  await folder?.close();
}
