import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { InputError } from "../core/errors.js";
import type { Store } from "../formats/store.js";
import type { Logbook } from "../logbook/logbook.js";
import type { StationClient } from "../station/client.js";
import { DataFolder, defaultDataDir } from "../station/data-folder.js";
import type { StationConfig } from "../station/file/schema.js";
import type { Call } from "../station/operation.js";
import type { Host } from "../transport/wire.js";
import type { CommandResult } from "./command.js";
import type { StationOptions } from "./open-station.js";
import { type Streams, Terminal, printable } from "./terminal.js";

export interface GlobalOptions {
  station?: string;
  dataDir?: string;
  simulate?: boolean;
  speed?: number;
  json?: boolean;
  trace?: string;
}

export const STATION_FILE_NAME = "station.toml";

/** What one run of a command works with. Whatever it opens here is closed when the command ends. */
export class CliContext implements Call {
  readonly terminal: Terminal;
  readonly #streams: Streams;
  readonly #cleanUps: (() => unknown)[] = [];
  #printed = false;

  /** `signal` aborts on Ctrl-C and SIGTERM. */
  constructor(
    readonly options: GlobalOptions,
    streams: Streams,
    readonly signal: AbortSignal,
  ) {
    this.#streams = streams;
    this.terminal = new Terminal(streams, signal);
  }

  readonly progress = (message: string): void => this.terminal.say(message);
  readonly warn = (message: string): void => this.terminal.say(`Warning: ${message}`);

  get dataDir(): string {
    return resolve(this.options.dataDir ?? defaultDataDir());
  }

  /** With `--simulate`, a folder apart, so that nothing simulated passes for a measurement. */
  get dataFolder(): DataFolder {
    return new DataFolder(this.dataDir, this.options.simulate === true);
  }

  /** The file named, else the first that exists here or in the data folder. */
  get stationPath(): string | undefined {
    const usual = this.options.simulate
      ? []
      : [resolve(STATION_FILE_NAME), join(this.dataDir, STATION_FILE_NAME)];
    return this.options.station ?? usual.find((path) => existsSync(path));
  }

  /** The station file; with `--simulate` and none named, the built-in one; else undefined. */
  async configIfAny(): Promise<StationConfig | undefined> {
    const path = this.stationPath;
    if (path !== undefined) return (await import("../station/file/load.js")).loadStationFile(path);
    return this.options.simulate
      ? (await import("../simulator/built-in-station.js")).builtInConfig()
      : undefined;
  }

  async config(): Promise<StationConfig> {
    const config = await this.configIfAny();
    if (config) return config;
    const advice = 'Run "variobench init" to write one, name one with --station, or add --simulate.';
    throw new InputError(
      "no-station-file",
      `There is no ${STATION_FILE_NAME} here or in ${this.dataDir}. ${advice}`,
    );
  }

  /** The running `serve` if it holds the devices, else a station of this command's own. Pass `this` as the call. */
  async station(options: StationOptions = {}): Promise<StationClient> {
    return (await import("./open-station.js")).reachStation(this, options);
  }

  /** The host, recording its traffic if `--trace` asks for that. Call it once. */
  async traced(host: Host): Promise<Host> {
    const { trace } = this.options;
    return trace === undefined ? host : (await import("./trace-file.js")).traceToFile(this, host, trace);
  }

  /** Stored documents, with no device opened. */
  store(): Promise<Store> {
    return this.dataFolder.store();
  }

  /** The logbook, with no device opened. It can be used while `serve` runs. */
  async logbook(): Promise<Logbook> {
    const logbook = (await this.dataFolder.logbookOpener())();
    this.defer(() => logbook.close());
    return logbook;
  }

  /** Prints the result. Only the first is printed as JSON, so that standard output is one object. */
  print({ json, text }: CommandResult): void {
    this.terminal.clearLiveLine();
    if (!this.options.json) this.#streams.stdout.write(text === "" ? "" : `${printable(text)}\n`);
    else if (!this.#printed) this.#streams.stdout.write(`${JSON.stringify(json)}\n`);
    this.#printed = true;
  }

  /** Resolves on Ctrl-C or SIGTERM. */
  interrupted(): Promise<void> {
    return new Promise((done) =>
      this.signal.aborted ? done() : this.signal.addEventListener("abort", () => done()),
    );
  }

  /** Runs when the command ends, last in first out. */
  defer(cleanUp: () => unknown): void {
    this.#cleanUps.push(cleanUp);
  }

  async close(): Promise<void> {
    for (const cleanUp of this.#cleanUps.splice(0).reverse()) {
      await Promise.resolve()
        .then(cleanUp)
        .catch((error: unknown) => this.warn(String(error)));
    }
    this.terminal.close();
  }
}
