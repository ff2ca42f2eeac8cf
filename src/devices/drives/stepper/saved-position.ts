import * as z from "zod";
import { VariobenchError, messageOf } from "../../../core/errors.js";
import { StoredDocument } from "../../../storage/document.js";
import type { DocumentKind, Store } from "../../../storage/store.js";
import type { StepperSettings } from "./settings.js";

const schema = z.object({
  /** Null from the start of a move until it has stopped cleanly. */
  position: z
    .object({ angleDeg: z.number(), risenDeg: z.number().nonnegative(), trueAtDeg: z.number().optional() })
    .nullable(),
  /** Left out once the gearing is proven. A station that stored a position before there were proofs goes on as it did. */
  isUnproven: z.boolean().optional(),
  stepsPerTurn: z.number(),
  microsteps: z.number(),
  homeDeg: z.number(),
  reversed: z.boolean(),
});
type Document = z.infer<typeof schema>;
export type Position = NonNullable<Document["position"]>;

const POSITIONS: DocumentKind<Document> = { folder: "positions", formatVersion: 1, schema };

/** The shaft's position on the disk. It may say "lost" when the position is known, but never the wrong angle. */
export class SavedPosition {
  /** Of the gearing. `load` sets it, and each write stores it. */
  isUnproven = false;
  readonly #document: StoredDocument<Document>;
  readonly #gearing: Omit<Document, "position" | "isUnproven">;
  #diskSaysLost = false;

  constructor(store: Store, { name, stepsPerTurn, microsteps, homeDeg, reversed }: StepperSettings) {
    this.#document = new StoredDocument(store, POSITIONS, name);
    this.#gearing = { stepsPerTurn, microsteps, homeDeg, reversed };
  }

  /** Undefined if it was lost, cannot be read, or was counted with other settings. */
  async load(): Promise<Position | undefined> {
    this.isUnproven = true;
    try {
      const saved = await this.#document.read();
      this.#diskSaysLost = !saved?.position;
      if (saved?.stepsPerTurn === this.#gearing.stepsPerTurn && saved.microsteps === this.#gearing.microsteps)
        this.isUnproven = saved.isUnproven ?? false;
      const isOurs = Object.entries(this.#gearing).every(
        ([key, value]) => saved?.[key as keyof Document] === value,
      );
      return (isOurs && saved?.position) || undefined;
    } catch {
      return undefined;
    }
  }

  /** Must succeed before the shaft turns, or the next start would trust an angle that it has left. */
  async markLost(): Promise<void> {
    if (this.#diskSaysLost) return;
    await this.save(null).catch((cause: unknown) => {
      const message = `The shaft was not moved, as its saved position would then be wrong. ${messageOf(cause)}`;
      throw new VariobenchError("position-unsaved", message, { cause });
    });
  }

  /** A write that fails leaves the document as it was. */
  async save(position: Position | null): Promise<void> {
    const isUnproven = this.isUnproven || undefined;
    await this.#document.write({ position, ...this.#gearing, isUnproven });
    this.#diskSaysLost = !position;
  }
}

/** Records where a shaft rests, with no board open. */
export function saveRestingPosition(
  store: Store,
  settings: StepperSettings,
  position: Position,
): Promise<void> {
  return new SavedPosition(store, settings).save(position);
}

/** The stored document in which the station keeps its stepper's position. */
export const POSITION_NAME = "shaft";
