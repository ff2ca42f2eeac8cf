import { fixed, showAngle, showFrequency, showInductance, showTable } from "../../../core/display.js";
import { type Define, addExamples } from "../../../ui/terminal/command.js";
import type { MotorReport } from "../method/drives/actuator.js";

function motorRows(motor: MotorReport | undefined): string[][] {
  if (!motor) return [];
  return [
    ["", "Speed", `${fixed(motor.upDegPerS, 1)}°/s up, ${fixed(motor.downDegPerS, 1)}°/s down`],
    ["", "Dead time", `${fixed(motor.deadMs, 0)} ms`],
    ["", "Coast", showAngle(Math.max(0, motor.coastDeg))],
    ["", "Smallest step", showAngle(motor.smallestStepDeg)],
  ];
}

export const define: Define = (command, action) => {
  command
    .description(
      "Step the variometer across its range and back, and store its curve and backlash for tune to use.",
    )
    .option("--profile <name>", "band or tap to learn (default: the one in use)")
    .option("--wait", "wait for the transmitter to stop, instead of giving up")
    .action(
      action(async (context, { profile, wait }: { profile?: string; wait?: boolean }) => {
        const learned = await (await context.station()).call("learn", { profile, wait }, context);
        const { minInductanceH, maxInductanceH, inductanceRatio, swayHz } = learned;
        const swing = `±${((100 * (inductanceRatio - 1)) / (inductanceRatio + 1)).toFixed(1)}%`;
        const range =
          minInductanceH && maxInductanceH
            ? `${swing} (${showInductance(minInductanceH)} to ${showInductance(maxInductanceH)} by the station file's figures)`
            : swing;
        const table = showTable([
          ["", "Inductance", `${range}, ${learned.direction} as the angle rises`],
          ["", "Most inductance at", showAngle(learned.zeroDeg)],
          ["", "Backlash", showAngle(learned.backlashDeg)],
          ["", "Scatter about the curve", showAngle(learned.scatterDeg)],
          ...motorRows(learned.motor),
          ...(swayHz > 0
            ? [["", "Wind", `moves the resonance by ±${showFrequency(Math.round(swayHz))}`]]
            : []),
        ]);
        return {
          json: learned,
          text: `Learned and stored the curve for profile "${learned.profile}".\n${table}`,
        };
      }),
    );
  addExamples(command, "learn --simulate", "learn --profile 2200m");
};
