import type { Drive } from "../../devices/drive.js";

/** Waits until the antenna is free, for this long if it can be, and resolves with the time that is free. */
export type Claim = (durationMs: number) => Promise<number>;

/** A drive whose moves wait for the interlock. One too long for a gap goes in legs, a gap each. */
export function gatedDrive(drive: Drive, claim: Claim, jobSignal: AbortSignal): Drive {
  const both = (signal?: AbortSignal): AbortSignal =>
    signal && signal !== jobSignal ? AbortSignal.any([signal, jobSignal]) : jobSignal;
  const { minDeg, maxDeg, moved } = drive;
  return {
    minDeg,
    maxDeg,
    moved,
    get resolutionDeg() {
      return drive.resolutionDeg;
    },
    get angleDeg() {
      return drive.angleDeg;
    },
    get risenDeg() {
      return drive.risenDeg;
    },
    nearestStopDeg: (angleDeg) => drive.nearestStopDeg(angleDeg),
    travelTimeMs: (distanceDeg) => drive.travelTimeMs(distanceDeg),
    stop: () => drive.stop(),
    distrustPosition: () => drive.distrustPosition(),
    async home(signal) {
      await claim(drive.travelTimeMs(maxDeg - minDeg));
      return drive.home(both(signal));
    },
    async moveTo(targetDeg, signal) {
      for (;;) {
        const fromDeg = drive.angleDeg ?? targetDeg;
        let legDeg = targetDeg - fromDeg;
        const freeMs = await claim(drive.travelTimeMs(Math.abs(legDeg)));
        const shortestDeg = Math.max(1, 4 * drive.resolutionDeg);
        while (drive.travelTimeMs(Math.abs(legDeg)) > freeMs && Math.abs(legDeg) > shortestDeg) legDeg *= 0.8;
        if (legDeg === targetDeg - fromDeg) return drive.moveTo(targetDeg, both(signal));
        const reachedDeg = await drive.moveTo(drive.nearestStopDeg(fromDeg + legDeg), both(signal));
        if (reachedDeg === fromDeg) return reachedDeg;
      }
    },
  };
}
