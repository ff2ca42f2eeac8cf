// The board lets a motor run while the limit switch behind it is open, or the shaft could never leave one.
// A motor that is wired backwards would then push further on each try. So all tries share one allowance,
// which is kept on the disk until the switch is seen closed.
import * as z from "zod";
import { VariobenchError, messageOf } from "../../core/errors.js";
import { StoredDocument } from "../../storage/document.js";
import type { DocumentKind, Store } from "../../storage/store.js";
import type { MoveEnd, Report } from "../board/protocol.js";
import type { End } from "./board-errors.js";

const schema = z.object({
  /** Null while both switches are closed. */
  open: z
    .object({ end: z.enum(["low", "high"]), escapeLeftDeg: z.number(), reversed: z.boolean() })
    .nullable(),
});
type OpenLimit = z.infer<typeof schema>["open"];

const OPEN_LIMITS: DocumentKind<z.infer<typeof schema>> = { folder: "limits", formatVersion: 1, schema };

export interface GuardedMotor {
  /** Of the stored document. */
  name: string;
  reversed: boolean;
  /** An open limit switch must close within this, summed over all the moves that try to leave it. */
  escapeDeg: number;
  latestReport(): Report;
  /** For a move towards an open switch, or away from one whose allowance is spent. */
  refusal(end: End, isAhead: boolean): Error;
}

export interface GuardedMove<Result> {
  upward: boolean;
  /** Must have the board halt unless the switch behind closes within `escapeDeg`. */
  run(escapeDeg: number): Promise<Result>;
  /** Asked once `run` has ended, also if it failed. */
  turnedDeg(): number;
}

/** Stands between every motor on the board and its limit switches. */
export class LimitGuard {
  readonly #document: StoredDocument<z.infer<typeof schema>>;
  readonly #motor: GuardedMotor;
  #open: OpenLimit = null;

  private constructor(store: Store, motor: GuardedMotor) {
    this.#document = new StoredDocument(store, OPEN_LIMITS, motor.name);
    this.#motor = motor;
  }

  static async open(store: Store, motor: GuardedMotor): Promise<LimitGuard> {
    const guard = new LimitGuard(store, motor);
    const end = openEnd(motor.latestReport());
    // A record that cannot be read may have said that nothing is left.
    const spent = { end: end ?? "low", escapeLeftDeg: 0, reversed: motor.reversed };
    const saved = await guard.#document.read().catch(() => ({ open: spent }));
    guard.#open = saved?.open ?? null;
    if (!end) await guard.#recordIfAble(null);
    return guard;
  }

  /** Runs the move if the limit switches allow it. */
  async around<Result extends { moveEnd: MoveEnd }>(move: GuardedMove<Result>): Promise<Result> {
    const [ahead, behind]: [End, End] = move.upward ? ["high", "low"] : ["low", "high"];
    const leftDeg = await this.#charge(ahead, behind);
    let haltedBehind = false;
    try {
      const result = await move.run(leftDeg);
      haltedBehind = result.moveEnd === `${behind}-limit`;
      return result;
    } finally {
      const after = this.#motor.latestReport();
      const isSpent = haltedBehind || after.moving || after.moveArmed;
      const escapeLeftDeg = isSpent ? 0 : Math.max(0, leftDeg - move.turnedDeg());
      const { reversed } = this.#motor;
      await this.#recordIfAble(after[`${behind}Limit`] ? { end: behind, escapeLeftDeg, reversed } : null);
    }
  }

  /** Resolves with what is left of the allowance, and records it as spent, in case the program dies in mid-move. */
  async #charge(ahead: End, behind: End): Promise<number> {
    const motor = this.#motor;
    const { reversed, escapeDeg } = motor;
    const report = motor.latestReport();
    if (report[`${ahead}Limit`]) throw motor.refusal(ahead, true);
    if (!report[`${behind}Limit`]) {
      await this.#recordIfAble(null);
      return 0;
    }
    // With drive.reversed changed, the motor turns the other way, and deserves a new try.
    const earlier = this.#open?.end === behind && this.#open.reversed === reversed ? this.#open : undefined;
    const leftDeg = Math.min(escapeDeg, earlier?.escapeLeftDeg ?? Infinity);
    if (leftDeg <= 0) throw motor.refusal(behind, false);
    await this.#record({ end: behind, escapeLeftDeg: 0, reversed }).catch((cause: unknown) => {
      const message = `The shaft was not moved off the ${behind} limit switch, as the try could not be recorded. ${messageOf(cause)}`;
      throw new VariobenchError("position-unsaved", message, { cause });
    });
    return leftDeg;
  }

  async #record(open: OpenLimit): Promise<void> {
    if (!open && !this.#open) return;
    await this.#document.write({ open });
    this.#open = open;
  }

  /** A failed write is safe to pass over: the next escape has to write before it may move. */
  async #recordIfAble(open: OpenLimit): Promise<void> {
    await this.#record(open).catch(() => (this.#open = open));
  }
}

function openEnd({ lowLimit, highLimit }: Report): End | undefined {
  if (lowLimit) return "low";
  return highLimit ? "high" : undefined;
}
