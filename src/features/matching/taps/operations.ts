import { listOf } from "../../../core/display.js";
import { InputError, required } from "../../../core/errors.js";
import { minimumBy } from "../../../core/numbers.js";
import { resistance, section } from "../../../core/schema.js";
import { operation } from "../../../station/operation.js";
import { factorBetween } from "../method/compare-taps.js";
import { TapMemory } from "./memory.js";
import { recogniseTap } from "./recognise.js";
import { TapRelays } from "./relays.js";

// A tap may be named by its ohms rounded.
const NAME_TOLERANCE = 1.03;

function tapNamed(declaredOhms: number[], ohms: number): number {
  const misfit = (tap: number): number => factorBetween(declaredOhms[tap]!, ohms);
  const tap = minimumBy(declaredOhms.keys(), misfit)!;
  if (misfit(tap) < NAME_TOLERANCE) return tap;
  throw new InputError(
    "bad-params",
    `There is no ${ohms} Ω tap. Choose ${listOf(declaredOhms.map(String))}.`,
  );
}

export const tapOperations = {
  tap: operation(section({ tapOhms: resistance.optional() }), async (station, { tapOhms }, call) => {
    const { ohms, switching } = required(station.config.taps, "taps in its [transformer] section");
    const tap = tapOhms === undefined ? undefined : tapNamed(ohms, tapOhms);
    const memory = station.service(TapMemory);
    await memory.load(call.warn);
    if (tap === undefined) return memory.status;
    await station.runJob("tap", call, async (job) => {
      if (switching === "manual") return memory.declare(tap);
      await recogniseTap(station, job);
      const isChange = tap !== memory.inUse;
      await station.service(TapRelays).switchTo(job, tap);
      if (isChange) job.warn("A change of tap shifts the resonance a little. Tune before you transmit.");
    });
    if (switching === "manual") station.journal.notice("tap-advice", undefined);
    return memory.status;
  }),
};
