import { mkdirSync, renameSync } from "node:fs";
import { dirname } from "node:path";
import type Database from "libsql";
import type { ErrorCode } from "../../core/error-codes.js";
import { VariobenchError, codeOf, hasCode, messageOf } from "../../core/errors.js";
import { MIGRATIONS } from "./migrations.js";
import { connect, connectWithoutWriting, sizeOf } from "./sqlite.js";

export type SqlValue = string | number | boolean | Uint8Array | null | undefined;

/** To `read`, the disk may be full or read-only. */
export type Purpose = "read" | "write";

export const IN_MEMORY = ":memory:";

// Short, because a wait blocks the thread that also feeds the board's heartbeat.
const LOCK_WAIT_MS = 1000;

/** The SQLite file. A write is on the disk when its call returns. Failures are `logbook-*` errors. */
export class Logbook {
  /** For the operator, if the file was found empty and started anew. */
  readonly emptiedWarning: string | undefined;
  #database!: Database.Database;
  readonly #statements = new Map<string, Database.Statement>();
  #inTransaction = false;

  /** Creates the file or brings it up to date. */
  constructor(
    readonly path: string,
    migrations: readonly string[] = MIGRATIONS,
    readonly purpose: Purpose = "write",
  ) {
    const isEmpty = path !== IN_MEMORY && this.#explained(() => sizeOf(path)) === 0;
    if (isEmpty) this.emptiedWarning = this.#explained(() => acceptEmptied(path, purpose));
    try {
      this.#open(migrations, () => {
        if (path !== IN_MEMORY) mkdirSync(dirname(path), { recursive: true });
        return connect(path);
      });
    } catch (error) {
      if (purpose === "write" || !hasCode(error, "logbook-full", "logbook-failed")) throw error;
      this.#open(migrations, () => connectWithoutWriting(path), true);
    }
  }

  /** Returns the id of the last row inserted. */
  run(sql: string, values: readonly SqlValue[] = []): number {
    return this.#explained(() => Number(this.#prepared(sql).run(values.map(bindable)).lastInsertRowid));
  }

  /** Keys in camel case fill the columns of the same name in snake case. Returns the row's id. */
  insert(table: string, row: Readonly<Record<string, SqlValue>>): number {
    const columns = Object.keys(row).map((key) =>
      key.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`),
    );
    const marks = columns.map(() => "?").join(", ");
    return this.run(`INSERT INTO ${table} (${columns.join(", ")}) VALUES (${marks})`, Object.values(row));
  }

  /** Rows with their column names in camel case. A blob is an ArrayBuffer. */
  all<Row>(sql: string, values: readonly SqlValue[] = []): Row[] {
    const rows = this.#explained(() => this.#prepared(sql).all(values.map(bindable))) as Record<
      string,
      unknown
    >[];
    const columns = Object.keys(rows[0] ?? {});
    const keys = columns.map((column) =>
      column.replace(/_([a-z\d])/g, (_, first: string) => first.toUpperCase()),
    );
    return rows.map((row) => {
      const renamed: Record<string, unknown> = {};
      columns.forEach((column, index) => (renamed[keys[index]!] = row[column]));
      return renamed as Row;
    });
  }

  /** Without blobs. An older logbook on a read-only disk lacks some columns, and has none of a newer table. */
  columnsOf(table: string): string[] {
    const columns = this.all<{ name: string; type: string }>(`PRAGMA table_info(${table})`);
    return columns.flatMap(({ name, type }) => (type === "BLOB" ? [] : name));
  }

  /** All of the writes or none. It may be nested. */
  transaction<T>(writes: () => T): T {
    if (this.#inTransaction) return writes();
    this.#execute("BEGIN IMMEDIATE");
    this.#inTransaction = true;
    try {
      const result = writes();
      this.#execute("COMMIT");
      return result;
    } catch (error) {
      // SQLite has already rolled back after a full disk.
      if (this.#database.inTransaction) this.#execute("ROLLBACK");
      throw error;
    } finally {
      this.#inTransaction = false;
    }
  }

  close(): void {
    if (!this.#database.open) return;
    this.#statements.clear();
    try {
      // libsql keeps the file open until its statements are collected, so fold the journal in now.
      // A reader leaves that to the writer, whom it would hold up.
      if (this.purpose === "write")
        this.#database.exec("PRAGMA busy_timeout = 0; PRAGMA wal_checkpoint(TRUNCATE)");
    } catch {
      // The journal stays beside the file, and the next open reads it.
    }
    this.#database.close();
  }

  #open(migrations: readonly string[], connection: () => Database.Database, isReadOnly = false): void {
    this.#database = this.#explained(connection);
    try {
      this.#execute(
        `PRAGMA busy_timeout = ${LOCK_WAIT_MS}; PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON`,
      );
      const version = this.#schemaVersion(migrations);
      // An older logbook that cannot be written is read as it is.
      if (version < migrations.length && !(isReadOnly && version > 0)) this.#migrate(migrations);
    } catch (error) {
      this.#statements.clear();
      this.#database.close();
      throw error;
    }
  }

  #schemaVersion(migrations: readonly string[]): number {
    const version = this.all<{ userVersion: number }>("PRAGMA user_version")[0]!.userVersion;
    if (version <= migrations.length) return version;
    throw new VariobenchError(
      "logbook-too-new",
      `${this.path} was written by a newer variobench: upgrade to open it`,
    );
  }

  #migrate(migrations: readonly string[]): void {
    this.#execute("PRAGMA journal_mode = WAL");
    this.transaction(() => {
      // Asked again under the lock: another process may have been first.
      for (const migration of migrations.slice(this.#schemaVersion(migrations))) this.#execute(migration);
      this.#execute(`PRAGMA user_version = ${migrations.length}`);
    });
  }

  #execute(sql: string): void {
    this.#explained(() => this.#database.exec(sql));
  }

  #prepared(sql: string): Database.Statement {
    if (!this.#database.open) throw new Error("it is closed");
    return this.#statements.get(sql) ?? this.#statements.set(sql, this.#database.prepare(sql)).get(sql)!;
  }

  #explained<T>(action: () => T): T {
    try {
      return action();
    } catch (error) {
      if (error instanceof VariobenchError) throw error;
      // A statement that failed keeps its error, so start afresh.
      this.#statements.clear();
      const text = `${codeOf(error)} ${messageOf(error)}`;
      const [, code, cause] = FAILURES.find(([pattern]) => pattern.test(text)) ?? [];
      const message = `The logbook ${this.path} failed: ${cause ?? messageOf(error)}`;
      throw new VariobenchError(code ?? "logbook-failed", message, { cause: error });
    }
  }
}

/** Returns the warning that a new logbook takes the place of an empty file. A reader makes no new one. */
function acceptEmptied(path: string, purpose: Purpose): string {
  const found = `The logbook ${path} was found empty, as a failing card, a full disk or a broken copy can leave it.`;
  const advice = "If it held records, restore it from a backup.";
  if (purpose === "read") throw new VariobenchError("logbook-damaged", `${found} ${advice}`);
  if (!sizeOf(`${path}-wal`)) return `${found} A new one was started. ${advice}`;
  // SQLite would delete the write-ahead log, which is all that is left of the records.
  const keptPath = `${path}-wal.kept-${Date.now()}`;
  renameSync(`${path}-wal`, keptPath);
  return `${found} A new one was started, and what remained of the old is in ${keptPath}. ${advice}`;
}

const FAILURES: [pattern: RegExp, code: ErrorCode, cause: string][] = [
  [/SQLITE_FULL|ENOSPC|disk is full/, "logbook-full", "the disk is full. Free some space."],
  [/SQLITE_IOERR|I\/O error/, "logbook-failed", "the disk is full or failing."],
  [
    /SQLITE_CANTOPEN|SQLITE_READONLY|EROFS|Unable to open/,
    "logbook-failed",
    "it cannot be written. The disk is read-only or full, or the folder is another user's.",
  ],
  [/SQLITE_BUSY|is locked/, "logbook-busy", "another program has it locked."],
  [
    /NOTADB|CORRUPT|not a database|malformed/,
    "logbook-damaged",
    "it is damaged. Move it aside to start a new one.",
  ],
];

// libsql aborts the process on a boolean, and stores NaN unpredictably.
function bindable(value: SqlValue): string | number | Buffer | null {
  if (value instanceof Uint8Array) return Buffer.from(value.buffer, value.byteOffset, value.length);
  if (typeof value === "boolean") return Number(value);
  if (typeof value === "number") return Number.isFinite(value) ? value : null;
  return value ?? null;
}
