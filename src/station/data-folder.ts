import { homedir } from "node:os";
import { join } from "node:path";
import type { Store } from "../formats/store.js";
import type { Logbook } from "../logbook/logbook.js";

export function defaultDataDir(env: NodeJS.ProcessEnv = process.env, platform = process.platform): string {
  if (env.VARIOBENCH_DATA_DIR) return env.VARIOBENCH_DATA_DIR;
  if (platform === "win32")
    return join(env.LOCALAPPDATA || join(homedir(), "AppData", "Local"), "variobench");
  if (platform === "darwin") return join(homedir(), "Library", "Application Support", "variobench");
  return join(env.XDG_DATA_HOME || join(homedir(), ".local", "share"), "variobench");
}

/** Where a station keeps things. SQLite is loaded only when it is asked for. */
export class DataFolder {
  readonly path: string;

  constructor(dataDir: string, simulated: boolean) {
    this.path = simulated ? join(dataDir, "simulated") : dataDir;
  }

  get logbookPath(): string {
    return join(this.path, "logbook.sqlite");
  }

  async store(): Promise<Store> {
    return (await import("../formats/store.js")).fileStore(this.path);
  }

  async logbookOpener(): Promise<() => Logbook> {
    const { Logbook } = await import("../logbook/logbook.js");
    return () => new Logbook(this.logbookPath);
  }
}
