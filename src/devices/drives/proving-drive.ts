import { type Clock, sleep } from "../../core/clock.js";
import { showAngle } from "../../core/display.js";
import { DeviceError } from "../../core/errors.js";
import type { Drive, UnprovenGearing } from "./drive.js";
import { type WalkResult, type WalkedShaft, walkGearing } from "./gearing-walk.js";

export interface GearingWitness {
  /** Undefined if the antenna cannot be measured. */
  resonanceHz(signal?: AbortSignal): Promise<number | undefined>;
  progress(message: string): void;
  clock: Clock;
  backlashDeg: number;
}

/** A drive that proves its gearing by sweeps, just before the first move that needs the proof. */
export function provingDrive(drive: Drive, witness: GearingWitness): Drive {
  async function moveTo(targetDeg: number, signal?: AbortSignal): Promise<number> {
    const gearing = drive.unprovenGearing;
    if (gearing && !gearing.allows(drive.nearestStopDeg(targetDeg))) {
      const sense = Math.sign(targetDeg - drive.angleDeg!);
      await gearing.underWatch(() => prove(drive, gearing, witness, targetDeg, signal));
      // The caller counts on arriving from the side on which the shaft began.
      const runUpDeg = drive.nearestStopDeg(targetDeg - sense * (witness.backlashDeg + drive.resolutionDeg));
      await drive.moveTo(runUpDeg, signal);
    }
    return drive.moveTo(targetDeg, signal);
  }
  return drive.unprovenGearing ? Object.assign(Object.create(drive) as Drive, { moveTo }) : drive;
}

async function prove(
  drive: Drive,
  gearing: UnprovenGearing,
  witness: GearingWitness,
  targetDeg: number,
  signal?: AbortSignal,
): Promise<void> {
  const startDeg = gearing.trueAtDeg!;
  const shaft: WalkedShaft = {
    startDeg,
    // The home switch may lie below the travel.
    minDeg: Math.min(drive.minDeg, startDeg),
    maxDeg: drive.maxDeg,
    resolutionDeg: drive.resolutionDeg,
    turnTo: (angleDeg) => drive.moveTo(angleDeg, signal),
    async measure(pauseMs = 0) {
      await sleep(witness.clock, pauseMs, signal);
      const resonanceHz = await witness.resonanceHz(signal);
      if (resonanceHz === undefined) throw gearing.refusal(targetDeg);
      return -2 * Math.log(resonanceHz);
    },
  };
  // An antenna that cannot be measured shows before anything turns.
  await shaft.measure();
  witness.progress("Checking the gearing of this new drive against the resonance, in short steps");
  let result = await walkGearing(shaft);
  // A squall can look like the end of the curve, but not twice.
  if (result.found === "too-far") result = await walkGearing(shaft);
  if (result.found === "right") return gearing.accept();
  await shaft.turnTo(startDeg);
  throw failureOf(result, gearing);
}

function failureOf(
  result: Exclude<WalkResult, { found: "right" }>,
  { advice }: UnprovenGearing,
): DeviceError {
  if (result.found === "no-response") {
    const seen = `The drive turned ${showAngle(result.turnedDeg)}, but the resonance did not move`;
    return new DeviceError(
      "stalled",
      `${seen}: the shaft has stalled or come loose. Check the motor's supply and the coupling.`,
    );
  }
  return new DeviceError(
    "wrong-gearing",
    `The resonance levelled off as if the shaft turned roughly ${Math.max(2, Math.round(result.times))} times as far as counted, ` +
      `so it was turned back. ${advice} If both are right, prove them with "variobench doctor --guided".`,
  );
}
