import * as z from "zod";
import { messageOf } from "../../core/errors.js";
import { coilQ, power, resistance, section } from "../../core/schema.js";
import { type WireAntenna, checkAntenna } from "../../models/antenna/geometry.js";
import { limitAsEirpW } from "../../models/limits.js";
import type { FeatureSettings } from "../../station/file/schema.js";
import { metal, span, topLength, topWires, wireSize } from "./forms/values.js";

export interface AntennaConfig extends WireAntenna {
  /** The transmitter's. Read this and the next two through `station-power.ts`, as they depend on the band. */
  powerW: number;
  /** Replaces the closed form's, for a shape that it cannot do. */
  radiationOhms?: number;
  /** Replaces the US limit. */
  limitEirpW?: number;
  /** The loading coil's name in the Q log. */
  coilName?: string;
  /** Used while the log has no reading for the coil. */
  coilQ?: number;
}

const antennaSection = section({
  height: span,
  wire: wireSize,
  metal: metal.optional(),
  top_wires: topWires.optional(),
  top_length: topLength.optional(),
  radiation_resistance: resistance.optional(),
  power,
  eirp_limit: power.optional(),
  erp_limit: power.optional(),
  coil: z.string("expected the coil's name in quotes").trim().min(1, "expected the coil's name").optional(),
  coil_q: coilQ.optional(),
}).transform((typed, context): AntennaConfig => {
  try {
    const antenna = {
      heightM: typed.height,
      wire: { diameterM: typed.wire, metal: typed.metal },
      topWires: typed.top_wires,
      topLengthM: typed.top_length,
      powerW: typed.power,
      radiationOhms: typed.radiation_resistance,
      limitEirpW: limitAsEirpW(typed.eirp_limit, typed.erp_limit),
      coilName: typed.coil,
      coilQ: typed.coil_q,
    };
    checkAntenna(antenna);
    return antenna;
  } catch (error) {
    context.addIssue({ code: "custom", message: messageOf(error) });
    return z.NEVER;
  }
});

declare module "../../station/file/schema.js" {
  interface FeatureSections {
    antenna?: AntennaConfig;
  }
}

export const designSettings: FeatureSettings = {
  sections: { antenna: antennaSection.optional() },
  template: `
[antenna]                          # gives each tune a loss budget and an EIRP
height = "50 ft"
wire = "12 awg"
top_wires = 1
top_length = "45 ft"
power = "50 W"                     # the transmitter's
`,
};
