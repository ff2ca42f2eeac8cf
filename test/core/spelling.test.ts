import { expect, test } from "vitest";
import { nearestWord } from "../../src/core/spelling.js";

const KNOWN = ["port", "steps_per_turn", "backlash", "velocity_factor", "min_angle", "max_angle"];

test.each([
  ["prot", "port"],
  ["PORT", "port"],
  ["stepsPerTurn", "steps_per_turn"],
  ["steps-per-rev", "steps_per_turn"],
  ["velocity", "velocity_factor"],
  ["max_angel", "max_angle"],
  ["colour", undefined],
  ["", undefined],
])("%j is nearest to %j", (typed, nearest) => expect(nearestWord(typed, KNOWN)).toBe(nearest));
