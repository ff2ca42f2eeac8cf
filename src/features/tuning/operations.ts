import * as z from "zod";
import { required } from "../../core/errors.js";
import { choice, flag, frequency, quantity, section } from "../../core/schema.js";
import { checkWithinLimits } from "../../devices/drives/drive.js";
import { againAfterStall } from "../../station/after-stall.js";
import { bandOf } from "../../rf/bands.js";
import type { Job } from "../../station/job.js";
import { operation } from "../../station/operation.js";
import type { Parts } from "../../station/parts.js";
import { outsideBands } from "../../station/target.js";
import { checkAntenna } from "./check-antenna.js";
import { learnVariometer } from "./learn-variometer.js";
import { type ShaftRest, homeShaft, jogShaft, moveShaft } from "./move-shaft.js";
import { tuneAntenna } from "./tune-antenna.js";
import { HoldToTurn } from "./hold-to-turn.js";

const aim = { frequencyHz: frequency.optional(), profile: z.string().max(64).optional() };
const wait = flag.default(false);
const angle = quantity("angle", ["-720 deg", "720 deg"]);

/** Before the job, so that a mistake opens no port. */
function checkAngle({ config }: Parts<"config">, angleDeg: number): void {
  checkWithinLimits(angleDeg, required(config.drive, "a [drive] section"));
}

export const tuningOperations = {
  tune: operation(section({ ...aim, wait }), (station, params, call) => {
    const body = async (job: Job): ReturnType<typeof tuneAntenna> => {
      await station.target.confirm(params, job.warn);
      const { frequencyHz } = station.target;
      if (frequencyHz && !bandOf(frequencyHz)) job.warn(outsideBands(frequencyHz));
      return tuneAntenna(station, job);
    };
    return againAfterStall(station, call, () =>
      station.runJob("tune", call, body, { waitsForGap: params.wait }),
    );
  }),

  check: operation(section({}), async (station, _params, call) => {
    const { swr, reading } = await station.runJob("check", call, (job) => checkAntenna(station, job));
    return { swr, reading };
  }),

  learn: operation(section({ profile: aim.profile, wait }), (station, params, call) =>
    station.runJob("learn", call, (job) => learnVariometer(station, job, params.profile), {
      waitsForGap: params.wait,
    }),
  ),

  move: operation(section({ angleDeg: angle }), (station, { angleDeg }, call) => {
    checkAngle(station, angleDeg);
    return station.runJob("move", call, (job) => moveShaft(station, job, () => angleDeg));
  }),

  jog: operation(section({ byDeg: angle }), (station, { byDeg }, call) =>
    station.runJob("move", call, (job) => jogShaft(station, job, byDeg)),
  ),

  turn: operation(section({ direction: choice("up", "down") }), async (station, { direction }, call) => {
    await station.service(HoldToTurn).turn(station, direction === "up" ? 1 : -1, call);
    return { angleDeg: station.state.get("shaft")?.angleDeg ?? null };
  }),

  "turn.hold": operation(section({}), (station) => ({ isTurning: station.service(HoldToTurn).renew() })),

  home: operation(section({ atDeg: angle.optional() }), (station, { atDeg }, call) => {
    if (atDeg !== undefined) checkAngle(station, atDeg);
    return station.runJob("home", call, async (job): Promise<ShaftRest> => {
      if (atDeg !== undefined) return { angleDeg: await station.devices.declareAngle(atDeg, job.signal) };
      return homeShaft(station, job);
    });
  }),

  /** With `keep: false` the choice ends with this run of the program. */
  "target.set": operation(
    section({ ...aim, keep: flag.default(true) }),
    async ({ target, state }, params, { warn }) => {
      target.set(params);
      const chosen = state.get("target")!;
      if (chosen.isUnconfirmed)
        warn(`${outsideBands(chosen.frequencyHz!)} Is that meant? Nothing moves for it until you tune.`);
      if (params.keep) await target.keep(warn);
      return chosen;
    },
  ),
};
