import { z } from "zod";
import { InputError } from "../../core/errors.js";
import { quantity, section, wholeNumber } from "../../formats/schema.js";
import { historyProfiles, readHistory } from "../../logbook/history.js";
import { DEFAULT_PROFILE } from "../file/rf-path.js";
import { operation } from "../operation.js";

const TIME = "expected milliseconds since 1970";
const timeMs = z.number(TIME).min(0, TIME).max(1e14, TIME).transform(Math.round);

export const historyOperations = {
  /** It ends at `toMs` or now, and lasts `durationS` or goes back to the first check. */
  history: operation(
    section({
      toMs: timeMs.optional(),
      durationS: quantity("duration", ["1 s", "100 years"]).optional(),
      profile: z.string("expected a profile's name").max(64).optional(),
      buckets: wholeNumber(100, 2000).default(600),
    }),
    async (station, { durationS, buckets, ...given }, { signal }) => {
      const { logbook } = station.journal;
      const logged = historyProfiles(logbook);
      const inUse = station.target.profile?.name ?? DEFAULT_PROFILE;
      const profiles = [...new Set([inUse, ...logged.map((entry) => entry.profile)])];
      const { profile = inUse, toMs = station.clock.nowMs() } = given;
      if (![...profiles, ...station.config.profiles.map(({ name }) => name)].includes(profile)) {
        throw new InputError(
          "bad-params",
          `There is no profile "${profile}": expected ${profiles.join(", ")}`,
        );
      }
      const firstMs = logged.find((entry) => entry.profile === profile)?.firstMs ?? null;
      const fromMs =
        durationS === undefined
          ? Math.min(firstMs ?? toMs, toMs)
          : Math.max(0, toMs - Math.round(durationS * 1000));
      const history = await readHistory(logbook, { profile, fromMs, toMs, buckets }, signal);
      return { profile, profiles, firstMs, fromMs, toMs, ...history };
    },
  ),
};
