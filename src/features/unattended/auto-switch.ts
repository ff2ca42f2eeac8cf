import * as z from "zod";
import { messageOf } from "../../core/errors.js";
import { isDiskFull } from "../../storage/files.js";
import { StoredDocument } from "../../storage/document.js";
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

/** The position of automatic retuning's switch on the disk. In doubt it is off. */
export class SavedSwitch {
  readonly #document: StoredDocument<Switch>;
  #wasSaved = false;

  constructor(store: Store) {
    this.#document = new StoredDocument(store, AUTO_SWITCH, "auto");
  }

  /** The position to start in. `isOnAtFirst` holds where none was saved. */
  async load(isOnAtFirst: boolean): Promise<Switch> {
    try {
      const position = (await this.#document.read()) ?? { enabled: isOnAtFirst, offBecause: null };
      // Whoever worked the switch meanwhile has the last word on the disk too.
      if (position.enabled && !this.#wasSaved) await this.#proveWritable(position);
      return position;
    } catch (error) {
      return { enabled: false, offBecause: messageOf(error) };
    }
  }

  /** Resolves with a warning if the disk could not take it. */
  async save(position: Switch): Promise<string | undefined> {
    this.#wasSaved = true;
    try {
      await this.#document.write(position, { orEmpty: !position.enabled });
      return undefined;
    } catch (error) {
      const [now, later] = position.enabled ? ["on", "off"] : ["off", "on"];
      return `Automatic retuning is ${now}, but that was not saved, so it may be ${later} after a restart. ${messageOf(error)}`;
    }
  }

  /** A read-only disk may have missed a Stop. A full one has not, as it can still empty the file. */
  async #proveWritable(position: Switch): Promise<void> {
    await this.#document.write(position).catch((cause: unknown) => {
      if (!isDiskFull(cause))
        throw new Error(`A Stop could not have been saved. ${messageOf(cause)}`, { cause });
    });
  }
}
