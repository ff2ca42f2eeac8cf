import { readFile, readdir } from "node:fs/promises";
import { join } from "node:path";
import type * as z from "zod";
import { InputError, VariobenchError, codeOf, messageOf } from "../core/errors.js";
import { decodeText } from "../formats/text.js";
import { emptyFile, fileErrorCause, removeFile, writeFileSafely } from "./files.js";

/** Small named documents that outlive the process: positions, calibrations, learned curves. */
export interface Store {
  /** Undefined if there is none. Throws `store-damaged` or `store-too-new` rather than guess. */
  read<T>(kind: DocumentKind<T>, name: string): Promise<T | undefined>;
  /** Resolves once the document is on the disk. */
  write<T>(kind: DocumentKind<T>, name: string, value: T): Promise<void>;
  /** Sets the document to its kind's `whenEmpty`, which a full disk still allows. */
  empty<T>(kind: DocumentKind<T>, name: string): Promise<void>;
  /** Resolves once it is gone from the disk, or if there was none. */
  remove<T>(kind: DocumentKind<T>, name: string): Promise<void>;
  names<T>(kind: DocumentKind<T>): Promise<string[]>;
}

export interface DocumentKind<T> {
  folder: string;
  /** Stored as `formatVersion`. When it rises, `schema` must still read the earlier forms. */
  formatVersion: number;
  schema: z.ZodType<T>;
  /** What an empty file stands for. Without this, an empty file is damaged. */
  whenEmpty?: T;
  /** A simulated station's devices start afresh with each run, and so does its run state, except for this kind. */
  outlastsSimulator?: true;
}

const SAFE_NAME = /^(?!(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$))[\p{L}\p{N}][\p{L}\p{N}_.+ -]{0,63}$/iu;

export function checkDocumentName(name: string): void {
  if (SAFE_NAME.test(name)) return;
  const rule = "use up to 64 letters, digits, spaces and - _ . +, beginning with a letter or digit";
  throw new InputError("bad-name", `"${name}" cannot be used as a name: ${rule}`);
}

/** One JSON file a document, under `directory`. */
export function fileStore(directory: string): Store {
  const pathOf = (folder: string, name: string): string => {
    checkDocumentName(name);
    return join(directory, folder, `${name}.json`);
  };
  return {
    async read(kind, name) {
      const path = pathOf(kind.folder, name);
      const bytes = await readFile(path).catch((error: unknown) => {
        if (codeOf(error) === "ENOENT") return undefined;
        throw new VariobenchError("file-unreadable", `Cannot read ${path}: ${fileErrorCause(error)}`);
      });
      return bytes && parseDocument(kind, decodeText(bytes), path);
    },
    write: async (kind, name, value) => writeFileSafely(pathOf(kind.folder, name), serialise(kind, value)),
    empty: async (kind, name) => emptyFile(pathOf(kind.folder, name)),
    remove: async (kind, name) => removeFile(pathOf(kind.folder, name)),
    async names(kind) {
      const files = await readdir(join(directory, kind.folder)).catch(() => []);
      return files.flatMap((file) => (file.endsWith(".json") ? [file.slice(0, -".json".length)] : [])).sort();
    },
  };
}

/** For simulated stations, whose state must not outlive them. */
export function memoryStore(): Store {
  const folders = new Map<string, Map<string, string>>();
  const folder = (name: string): Map<string, string> =>
    folders.get(name) ?? folders.set(name, new Map()).get(name)!;
  return {
    read: (kind, name) =>
      Promise.resolve(folder(kind.folder).get(name)).then((text) =>
        text === undefined ? undefined : parseDocument(kind, text, name),
      ),
    write: (kind, name, value) =>
      Promise.resolve().then(() => {
        checkDocumentName(name);
        folder(kind.folder).set(name, serialise(kind, value));
      }),
    empty: (kind, name) => Promise.resolve(void folder(kind.folder).set(name, "")),
    remove: (kind, name) => Promise.resolve(void folder(kind.folder).delete(name)),
    names: (kind) => Promise.resolve([...folder(kind.folder).keys()].sort()),
  };
}

/** Keeps each kind that outlasts the simulator in `lasting`, and the rest in `passing`. */
export function simulatorStore(passing: Store, lasting: Store): Store {
  const storeOf = <T>(kind: DocumentKind<T>): Store => (kind.outlastsSimulator ? lasting : passing);
  return {
    read: (kind, name) => storeOf(kind).read(kind, name),
    write: (kind, name, value) => storeOf(kind).write(kind, name, value),
    empty: (kind, name) => storeOf(kind).empty(kind, name),
    remove: (kind, name) => storeOf(kind).remove(kind, name),
    names: (kind) => storeOf(kind).names(kind),
  };
}

function serialise<T>(kind: DocumentKind<T>, value: T): string {
  return `${JSON.stringify({ formatVersion: kind.formatVersion, ...value }, null, 1)}\n`;
}

function parseDocument<T>(kind: DocumentKind<T>, text: string, path: string): T {
  if (text === "" && kind.whenEmpty) return kind.whenEmpty;
  const damaged = (cause: string): Error =>
    new VariobenchError("store-damaged", `${path} is damaged: ${cause}`);
  let document: { formatVersion?: unknown } | null;
  try {
    document = JSON.parse(text) as typeof document;
  } catch (error) {
    throw damaged(messageOf(error));
  }
  if (typeof document?.formatVersion !== "number") throw damaged("it has no formatVersion");
  if (document.formatVersion > kind.formatVersion) {
    throw new VariobenchError(
      "store-too-new",
      `${path} was written by a newer variobench: upgrade to read it`,
    );
  }
  const parsed = kind.schema.safeParse(document);
  if (parsed.success) return parsed.data;
  throw damaged(parsed.error.issues.map((issue) => `${issue.path.join(".")}: ${issue.message}`)[0]!);
}
