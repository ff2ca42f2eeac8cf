import { minimumBy, sum } from "../../core/numbers.js";
import { roughly } from "../checks.js";
import { US_HEIGHT_LIMIT_M } from "../limits.js";
import { decibels } from "../power.js";
import { estimateAnyLength } from "./closed-form.js";
import type { WireAntenna } from "./geometry.js";

export type Resistances = Record<"radiationOhms" | "coilOhms" | "wireOhms" | "groundOhms", number>;

export interface Improvement {
  kind: "ground" | "coil" | "wire" | "top" | "height";
  advice: string;
  gainDb: number;
}

const BEST_PRACTICAL_Q = 800;
const HEIGHT_STEP = 1.2;

/** Of five changes that each take about a weekend, the one that gains most at the same power. */
export function bestImprovement(
  antenna: WireAntenna,
  frequencyHz: number,
  now: Resistances,
  coilQ: number,
): Improvement {
  const before = estimateAnyLength(antenna, frequencyHz);
  const efficiency = (ohms: Resistances): number =>
    ohms.radiationOhms / sum([ohms.radiationOhms, ohms.coilOhms, ohms.wireOhms, ohms.groundOhms]);
  const changed = (kind: Improvement["kind"], advice: string, change: Partial<Resistances>): Improvement => ({
    kind,
    advice,
    gainDb: decibels(efficiency({ ...now, ...change }) / efficiency(now)),
  });
  // Ground loss is held as it is: how it follows the antenna's shape depends on the site.
  const rebuilt = (change: Partial<WireAntenna>): Partial<Resistances> => {
    const after = estimateAnyLength({ ...antenna, ...change }, frequencyHz);
    if (after.electricalLengthDeg >= 90) return {};
    return {
      radiationOhms: (now.radiationOhms * after.radiationOhms) / before.radiationOhms,
      coilOhms: (now.coilOhms * after.reactanceOhms) / before.reactanceOhms,
      wireOhms: after.wireOhms,
    };
  };

  const { heightM, topWires = 0, topLengthM = 0 } = antenna;
  const betterQ = Math.max(coilQ, Math.min(2 * coilQ, BEST_PRACTICAL_Q));
  const top = topWires ? { topLengthM: 2 * topLengthM } : { topWires: 2, topLengthM: heightM };
  const topAdvice = `${topWires ? "lengthen the top to" : "add two top wires of"} ${roughly(top.topLengthM)} m a wire`;
  const tallerM = HEIGHT_STEP * heightM;
  const options = [
    changed("ground", "halve the ground loss with more or longer radials", {
      groundOhms: now.groundOhms / 2,
    }),
    changed("coil", `raise the coil's Q to ${roughly(betterQ)}`, {
      coilOhms: (now.coilOhms * coilQ) / betterQ,
    }),
    changed("wire", "use wire twice as thick", { wireOhms: now.wireOhms / 2 }),
    changed("top", topAdvice, rebuilt(top)),
  ];
  if (tallerM <= US_HEIGHT_LIMIT_M) {
    options.push(
      changed("height", `raise the antenna to ${roughly(tallerM)} m`, rebuilt({ heightM: tallerM })),
    );
  }
  return minimumBy(options, ({ gainDb }) => -gainDb)!;
}
