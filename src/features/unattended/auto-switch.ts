import * as z from "zod";
import { messageOf } from "../../core/errors.js";
import { TaskQueue } from "../../core/queue.js";
import { isDiskFull } from "../../storage/files.js";
import type { DocumentKind, Store } from "../../storage/store.js";

export interface Switch {
  enabled: boolean;
  /** Why it switched itself off. */
  offBecause: string | null;
}

/** Kept, so that a power cut does not start a motor that someone stopped. */
export const AUTO_SWITCH: DocumentKind<Switch> = {
  folder: "switches",
  outlastsSimulator: true,
  formatVersion: 1,
  schema: z.object({ enabled: z.boolean(), offBecause: z.string().nullable() }),
  whenEmpty: { enabled: false, offBecause: "It was switched off while the disk was full." },
};

const NAME = "auto";

/** The position of automatic retuning's switch on the disk. In doubt it is off. */
export class SavedSwitch {
  readonly #store: Store;
  readonly #queue = new TaskQueue();

  constructor(store: Store) {
    this.#store = store;
  }

  /** The position to start in. `isOnAtFirst` holds where none was saved. */
  load(isOnAtFirst: boolean): Promise<Switch> {
    return this.#queue
      .run(async () => {
        const position = (await this.#store.read(AUTO_SWITCH, NAME)) ?? {
          enabled: isOnAtFirst,
          offBecause: null,
        };
        if (position.enabled) await this.#proveWritable(position);
        return position;
      })
      .catch((error: unknown) => ({ enabled: false, offBecause: messageOf(error) }));
  }

  /** Saves in the order asked. Resolves with a warning if the disk could not take it. */
  async save(position: Switch): Promise<string | undefined> {
    try {
      await this.#queue.run(() =>
        this.#store.write(AUTO_SWITCH, NAME, position).catch((error: unknown) => {
          if (position.enabled) throw error;
          return this.#store.empty(AUTO_SWITCH, NAME);
        }),
      );
      return undefined;
    } catch (error) {
      const [now, later] = position.enabled ? ["on", "off"] : ["off", "on"];
      return `Automatic retuning is ${now}, but that was not saved, so it may be ${later} after a restart. ${messageOf(error)}`;
    }
  }

  /** A read-only disk may have missed a Stop. A full one has not, as it can still empty the file. */
  async #proveWritable(position: Switch): Promise<void> {
    await this.#store.write(AUTO_SWITCH, NAME, position).catch((cause: unknown) => {
      if (!isDiskFull(cause))
        throw new Error(`A Stop could not have been saved. ${messageOf(cause)}`, { cause });
    });
  }
}
