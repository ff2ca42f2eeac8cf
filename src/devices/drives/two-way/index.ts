import * as z from "zod";
import { choice, quantity, section, wholeNumber } from "../../../core/schema.js";
import { namedPort } from "../../addresses.js";
import type { DriveKind } from "../kind.js";
import { TRAVEL_TEMPLATE, travelKeys, travelOf, turnRate } from "../travel.js";
import { BoardSwitch } from "./board-switch.js";
import { twoWayChecks } from "./checks.js";
import { FEEDBACKS } from "./settings.js";
import { TwoWayDrive } from "./two-way-drive.js";

const wiperAngle = quantity("angle", ["-3600 deg", "3600 deg"]).optional();

const twoWaySection = section({
  kind: z.literal("two-way"),
  port: namedPort("board"),
  speed: turnRate.default(6),
  feedback: choice(...FEEDBACKS).default("none"),
  angle_at_0v: wiperAngle,
  angle_at_5v: wiperAngle,
  pulses_per_turn: wholeNumber(24, 1_000_000).optional(),
  ...travelKeys,
})
  .refine(
    ({ feedback, angle_at_0v: low, angle_at_5v: high }) =>
      (low === undefined && high === undefined) ||
      (feedback === "potentiometer" && Math.abs(high! - low!) >= 10),
    {
      path: ["angle_at_5v"],
      error: 'expected feedback = "potentiometer", with angle_at_0v and angle_at_5v at least 10 deg apart',
    },
  )
  .refine(({ feedback, pulses_per_turn }) => pulses_per_turn === undefined || feedback === "pulses", {
    path: ["pulses_per_turn"],
    error: 'expected feedback = "pulses" with it',
  })
  .transform(({ kind, port, feedback, angle_at_0v: atGround, angle_at_5v: atSupply, ...typed }) => ({
    kind,
    port,
    feedback,
    potentiometerDeg: atGround === undefined ? undefined : { atGround, atSupply: atSupply! },
    pulsesPerTurn: typed.pulses_per_turn,
    ...travelOf(typed),
  }));

export const twoWayKind: DriveKind<typeof twoWaySection> = {
  names: ["two-way"],
  section: twoWaySection,
  template: `
[drive]
kind = "two-way"                   # a TV rotor, gearmotor or actuator
port = "/dev/ttyUSB0"              # the Arduino
speed = "6 deg/s"                  # a rough figure; the true one is measured
feedback = "none"                  # or "potentiometer" on A0, or "pulses" on D3
${TRAVEL_TEMPLATE}`,
  questions: {
    motorSpeed: {
      prompt: "Roughly how fast does the shaft turn? A TV rotor's 1 rpm is 6 deg/s.",
      flag: ["rate", "a two-way drive's rough speed at the shaft"],
      usual: "6 deg/s",
      key: "drive.speed",
    },
    feedback: {
      prompt: "Does the motor report its position? It need not.",
      flag: ["kind", "a two-way drive's: none, potentiometer or pulses"],
      choices: FEEDBACKS,
      usual: "none",
      key: "drive.feedback",
    },
  },
  reachedThrough: () => "board",
  isTimed: true,
  gearing: () => ({}),
  analogChannel: ({ feedback }) => (feedback === "potentiometer" ? 0 : undefined),
  checks: twoWayChecks,
  openOnBoard: async (board, settings, store, signal) =>
    TwoWayDrive.open(await BoardSwitch.open(board, settings, store, signal), settings, store),
};
