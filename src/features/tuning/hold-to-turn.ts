import { systemClock } from "../../core/clock.js";
import { InputError } from "../../core/errors.js";
import { withAnySignal } from "../../core/signals.js";
import { runMsFor, valuesOf } from "../../devices/drives/timed-motor.js";
import type { Call } from "../../station/call.js";
import type { Job } from "../../station/job.js";
import type { Parts } from "../../station/parts.js";

/** A link that dies closes no socket, so the button must be heard from this often. */
const SILENCE_MS = 800;

/** Runs the motor for as long as someone goes on saying that a button is held. */
export class HoldToTurn {
  readonly #renewals = new Set<() => void>();

  /** False if the motor has stopped already. */
  renew(): boolean {
    for (const renew of this.#renewals) renew();
    return this.#renewals.size > 0;
  }

  async turn(station: Parts<"runJob">, direction: number, call: Call): Promise<void> {
    const letGo = new AbortController();
    let cancelTimer: (() => void) | undefined;
    const renew = (): void => {
      cancelTimer?.();
      // The button and its link are real even where the station's clock is simulated.
      cancelTimer = systemClock.setTimer(SILENCE_MS, () => letGo.abort());
    };
    renew();
    this.#renewals.add(renew);
    try {
      await withAnySignal([call.signal, letGo.signal], (signal) =>
        station.runJob("move", { ...call, signal }, (job) => runToEnd(job, direction)),
      );
    } catch (error) {
      if (!letGo.signal.aborted) throw error;
    } finally {
      cancelTimer?.();
      this.#renewals.delete(renew);
    }
  }
}

/** A button that is stuck, or held too long, turns no further than the range can reach. */
async function runToEnd(job: Job, direction: number): Promise<void> {
  const { timed, minDeg, maxDeg } = await job.drive();
  if (!timed) throw new InputError("bad-params", 'This drive is sent to an angle. Use "jog" or "move".');
  const { angleDeg, traits } = timed.knowledge;
  const leftDeg = angleDeg && (direction > 0 ? maxDeg - angleDeg.value : angleDeg.value - minDeg);
  // The estimate may be wrong, so each press may go a little past it.
  const travelDeg = Math.max(10, leftDeg ?? (maxDeg - minDeg) / 2);
  job.progress(`Turning the shaft ${direction > 0 ? "up" : "down"}`);
  await timed.run(runMsFor(valuesOf(traits), direction * travelDeg), job.signal);
  job.warn("The motor stopped, as the end of the range may be near. Press again to go further.");
}
