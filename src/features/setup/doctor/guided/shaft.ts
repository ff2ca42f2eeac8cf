import { showAngle } from "../../../../core/display.js";
import { clamp } from "../../../../core/numbers.js";
import type { Drive } from "../../../../devices/drives/drive.js";
import { runMsFor, valuesOf } from "../../../../devices/drives/timed-motor.js";
import { type Finding, failed, ok, skipped } from "../../../../devices/finding.js";
import type { Job } from "../../../../station/job.js";
import type { Parts } from "../../../../station/parts.js";
import type { Operator } from "./operator.js";

/** Plain to the eye through a gearbox's play, and too little to tear a lead. */
const NUDGE_DEG = 10;
/** An unproven gearing may turn 32 times too far, so its nudge grows through these shares while the operator watches. */
const FIRST_SHARES = [1 / 27, 1 / 9, 1 / 3];
const TOO_SOON_DEG = 5;
const QUARTER_TURN_DEG = 90;

type UsedParts = Parts<"config" | "devices">;

/** A motor that is wired backwards would home into the wrong end, so it first turns a little while the operator watches. */
export async function proveDirection(
  station: UsedParts,
  job: Job,
  operator: Operator,
  hasSwitches: boolean,
): Promise<Finding> {
  const warning = `The shaft will turn by about ${NUDGE_DEG}°. Is it free to do so either way, with your hands clear?`;
  if (!(await operator.confirm(warning))) return failed("not-proven", "The shaft was not turned.");
  const drive = await job.drive();
  const startDeg = drive.angleDeg;
  const gearing = drive.unprovenGearing;
  const isUpward = (startDeg ?? -Infinity) + NUDGE_DEG <= drive.maxDeg;
  const byDeg = isUpward ? NUDGE_DEG : -NUDGE_DEG;
  operator.simulate("mark-shaft");
  const isTooFar = (): Promise<boolean> =>
    operator.confirm(`It has only begun. Has it turned by more than ${TOO_SOON_DEG}° already?`, () =>
      operator.simulate("saw-shaft-pass", TOO_SOON_DEG),
    );
  if (!(await nudge(station, job, drive, byDeg, isTooFar)))
    return failed("shaft-travel", "It turns much further than is asked.", gearing!.advice);

  const saw = (question: string, seen: () => unknown): Promise<boolean> =>
    distrustUnless(drive, operator.confirm(question, seen));
  if (!(await saw("Did it turn, by between 3° and 20°?", () => operator.simulate("saw-shaft-nudged")))) {
    const otherwise = gearing?.advice ?? "Otherwise check the gearing and speed under [drive].";
    const remedy = `If it stood still, check the motor's supply, its wires and the coupling. ${otherwise}`;
    return failed("shaft-travel", `It did not turn by about ${NUDGE_DEG}°.`, remedy);
  }
  const way = `${isUpward ? "away from" : "towards"} the low end, where the low limit or home switch is`;
  if (
    hasSwitches &&
    !(await saw(`Did it turn ${way}?`, () => operator.simulate("saw-shaft-rise") === isUpward))
  )
    return failed(
      "motor-reversed",
      "It turns the wrong way.",
      "Change drive.reversed, or the motor's wires.",
    );
  if (drive.timed) await nudge(station, job, drive, -byDeg, isTooFar);
  else await turnBack(station, job, drive, startDeg);
  return ok(hasSwitches ? "it turns the right way" : "it turns");
}

/** For a drive that counts steps: proves the home switch's cam, and the steps to a turn. */
export async function proveTravel(
  station: UsedParts,
  job: Job,
  operator: Operator,
  hasHomeSwitch: boolean,
): Promise<Finding> {
  const drive = await job.drive();
  const startDeg = drive.angleDeg;
  if (hasHomeSwitch) job.progress("Finding the home switch");
  const fromDeg = hasHomeSwitch ? await drive.home(job.signal) : startDeg;
  if (fromDeg === undefined) return skipped('needs the position: run "variobench home --at ANGLE"');
  const [belowDeg, aboveDeg] = [fromDeg - drive.minDeg, drive.maxDeg - fromDeg];
  // The nudge lets a mistake of two times pass, or a little more, and that must still stay within the travel.
  const sizeDeg = Math.min(
    QUARTER_TURN_DEG,
    Math.floor(Math.max(belowDeg, aboveDeg) / (drive.unprovenGearing ? 3 : 2)),
  );
  if (!(await operator.confirm(`The shaft will turn by ${sizeDeg}°. Have you noted where it stands?`)))
    return failed("not-proven", "The shaft was not turned.");
  operator.simulate("mark-shaft");
  await watchedMove(job, drive, fromDeg + (aboveDeg > belowDeg ? sizeDeg : -sizeDeg));
  const seen = operator.confirm(`Did it turn by ${sizeDeg}°?`, () =>
    operator.simulate("saw-shaft-turn-by", sizeDeg),
  );
  if (!(await distrustUnless(drive, seen))) {
    const remedy =
      "Check drive.microsteps against the driver, drive.steps_per_turn against the gears, and the driver's current.";
    return failed("shaft-travel", `It did not turn by ${sizeDeg}°.`, remedy);
  }
  await drive.unprovenGearing?.accept();
  await turnBack(station, job, drive, startDeg);
  return ok(
    `${hasHomeSwitch ? "it homes, and " : ""}turns by what is asked; now at ${showAngle(drive.angleDeg!)}`,
  );
}

/** False if the operator saw it go too far, and it was given up. */
async function nudge(
  { devices }: UsedParts,
  job: Job,
  drive: Drive,
  byDeg: number,
  isTooFar: () => Promise<boolean>,
): Promise<boolean> {
  if (drive.timed) {
    await drive.timed.run(runMsFor(valuesOf(drive.timed.knowledge.traits), byDeg), job.signal);
    return true;
  }
  // A new drive has no position yet. It is lent one that its home switch does not contradict, for this move alone.
  const isLent = drive.angleDeg === undefined;
  const isAtHome = devices.board?.current?.status.homeSwitch;
  const lentDeg = isAtHome ? drive.minDeg : (drive.minDeg + drive.maxDeg) / 2;
  const fromDeg = drive.angleDeg ?? (await devices.declareAngle(lentDeg, job.signal));
  try {
    for (const share of drive.unprovenGearing ? FIRST_SHARES : []) {
      await watchedMove(job, drive, fromDeg + share * byDeg);
      if (
        !(await distrustUnless(
          drive,
          isTooFar().then((isYes) => !isYes),
        ))
      )
        return false;
    }
    await watchedMove(job, drive, fromDeg + byDeg);
    return true;
  } finally {
    if (isLent) await drive.distrustPosition();
  }
}

/** The operator's eyes stand in for a proof of the gearing. */
function watchedMove(job: Job, drive: Drive, toDeg: number): Promise<number> {
  const gearing = drive.unprovenGearing;
  // An unproven drive rests at its home switch, which may lie below the travel.
  const stopDeg = clamp(toDeg, Math.min(drive.minDeg, gearing?.trueAtDeg ?? Infinity), drive.maxDeg);
  const move = (): Promise<number> => drive.moveTo(stopDeg, job.signal);
  return gearing ? gearing.underWatch(move) : move();
}

/** A move that nobody vouches for leaves a count that nothing may rely on. */
async function distrustUnless(drive: Drive, answer: Promise<boolean>): Promise<boolean> {
  if (!(await answer.catch(() => false))) await drive.distrustPosition();
  return answer;
}

/** From below, as the tuner comes, so that a tuned station stays tuned. */
async function turnBack(
  { config }: UsedParts,
  job: Job,
  drive: Drive,
  toDeg: number | undefined,
): Promise<void> {
  if (toDeg === undefined) return;
  for (const stopDeg of [toDeg - config.drive!.backlashDeg, toDeg]) await watchedMove(job, drive, stopDeg);
}
