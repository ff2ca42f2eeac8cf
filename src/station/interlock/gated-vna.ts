import { DeviceError } from "../../core/errors.js";
import type { SweepRequest, Vna } from "../../devices/vna/vna.js";
import type { Parts } from "../parts.js";
import { type Claim, within } from "./gaps.js";

const RELAY_AND_SETUP_MS = 700;
const MOST_KINDS = 32;
// A sweep that was cut off needs more than it had, by an unknown amount.
const MARGIN = { finished: 1.05, cutOff: 1.3 };

/** How long each kind of sweep has taken, as instruments differ thirtyfold. */
class SweepTimes {
  readonly byKindMs = new Map<string, number>();
}

/** A VNA whose sweeps wait for the interlock. One that the end of a gap cuts off is made again in a longer gap. */
export function gatedVna(
  vna: Vna,
  station: Parts<"config" | "clock" | "service">,
  claim: Claim,
  connect: (signal: AbortSignal) => Promise<void>,
): Vna {
  const { byKindMs } = station.service(SweepTimes);
  const { clock } = station;
  const settings = station.config.vna;
  return {
    async sweep(request: SweepRequest) {
      const { points, transmission } = request;
      const bandwidthHz = request.bandwidthHz ?? settings?.bandwidthHz ?? 1000;
      const averages = request.averages ?? settings?.averages ?? 1;
      const guessMs = RELAY_AND_SETUP_MS + points * averages * (6 + 2000 / bandwidthHz);
      const kind = [points, bandwidthHz, averages, transmission].join();
      for (;;) {
        // Forgotten unless it is measured again, so that one slow sweep cannot shut out all later ones.
        const knownMs = byKindMs.get(kind);
        byKindMs.delete(kind);
        const gap = await claim(knownMs ?? guessMs, knownMs);
        const startMs = clock.monotonicMs();
        const sweep = await within(gap, request.signal, async (signal) => {
          await connect(signal);
          // It tells the caller that the wait is over.
          request.onProgress?.(0);
          const measured = await vna.sweep({ ...request, signal });
          // A sweep that keying or a falling relay cut into is no measurement.
          signal.throwIfAborted();
          return measured;
        });
        // One that has fitted before was held up by its link, and gets another gap.
        if (!sweep && gap.isLongest && !(knownMs !== undefined && knownMs < gap.freeMs)) throw tooSlow();
        if (byKindMs.size >= MOST_KINDS) byKindMs.clear();
        const tookMs = (clock.monotonicMs() - startMs) * MARGIN[sweep ? "finished" : "cutOff"];
        // Nor may one stall of the link make later sweeps wait for a gap that never comes.
        byKindMs.set(kind, sweep && knownMs ? Math.min(tookMs, knownMs * MARGIN.cutOff) : tookMs);
        if (sweep) return sweep;
      }
    },
  };
}

function tooSlow(): DeviceError {
  const advice = "Use fewer points, a wider vna.bandwidth or fewer vna.averages";
  return new DeviceError(
    "too-slow",
    `The sweep does not fit between two slots of the transmitter. ${advice}.`,
  );
}
