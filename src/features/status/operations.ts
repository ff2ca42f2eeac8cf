import * as z from "zod";
import { InputError, messageOf } from "../../core/errors.js";
import { section } from "../../core/schema.js";
import type { Call } from "../../station/call.js";
import type { Hold } from "../../station/holds.js";
import { operation } from "../../station/operation.js";
import type { Parts } from "../../station/parts.js";
import { StatusKeeper } from "./keeper.js";

/** The board may hold what this data folder has never heard of. */
async function allHolds(
  { holds, devices, state }: Parts<"holds" | "devices" | "state">,
  call: Call,
): Promise<Hold[]> {
  await holds.loaded;
  await devices.board?.get(call.signal).catch((error: unknown) => {
    call.warn(`The board's own holds are not known. ${messageOf(error)}`);
  });
  return state.get("holds")!;
}

export const statusOperations = {
  /** It opens no device. With no `serve` it answers from what is stored, and `ageS` says how old that is. */
  status: operation(section({}), async (station) => {
    const status = await station.service(StatusKeeper).read();
    const { measuredAtMs } = status;
    const ageS = measuredAtMs === null ? null : Math.round((station.clock.nowMs() - measuredAtMs) / 1000);
    return { ...status, ageS, isServing: station.state.get("auto") !== undefined };
  }),

  hold: operation(section({}), async (station, _, call) => ({ holds: await allHolds(station, call) })),

  /** A person's word that the cause is gone. With several holds it takes one's `code`. */
  "hold.clear": operation(
    section({ code: z.string().max(64).optional() }),
    async (station, { code }, call) => {
      const { holds, journal, state } = station;
      const standing = (await allHolds(station, call)).map((hold) => hold.code);
      const known: string[] = holds.kinds.map((kind) => kind.code);
      if (code !== undefined && !known.includes(code))
        throw new InputError(
          "bad-params",
          `There is no hold called "${code}": expected one of ${known.join(", ")}.`,
        );
      if (code === undefined && standing.length > 1)
        throw new InputError(
          "bad-params",
          `Several holds stand, so name the one to clear: ${standing.join(", ")}.`,
        );
      const kind = holds.kinds.find((one) => holds.has(one) && one.code === (code ?? one.code));
      if (kind) {
        await (holds.clearers.get(kind)?.(call) ?? holds.end(kind, call.warn));
        journal.event("info", "hold-cleared", `The hold "${kind.code}" was cleared by hand.`);
      }
      return { cleared: kind?.code ?? null, holds: state.get("holds")! };
    },
  ),
};
