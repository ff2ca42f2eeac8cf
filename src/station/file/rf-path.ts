// The sections that describe what lies between the VNA and the antenna.
import * as z from "zod";
import { choice, frequency, name, power, quantity, section, wholeNumber } from "../../core/schema.js";
import { port } from "../../devices/addresses.js";
import { limitAsEirpW } from "../../models/limits.js";
import { vnaKindName } from "../../devices/vna/kinds.js";

export const vnaSection = section({
  kind: vnaKindName.optional(),
  port,
  switching: choice("manual", "relay").default("manual"),
  calibration: name.optional(),
  bandwidth: quantity("bandwidth", ["10 Hz", "4 kHz"]).optional(),
  averages: wholeNumber(1, 100).optional(),
  baud: wholeNumber(1200, 3_000_000).optional(),
}).transform(({ bandwidth, baud, ...rest }) => ({ ...rest, bandwidthHz: bandwidth, baudRate: baud }));

export const feedlineSection = section({
  length: quantity("length", ["0 m", "2000 m"]),
  velocity_factor: quantity("number", [0.3, 1]).default(0.66),
  impedance: quantity("resistance", ["10 ohm", "1000 ohm"]).default(50),
  loss: quantity("decibels", ["0 dB", "10 dB"]).optional(),
}).transform((line) => ({
  lengthM: line.length,
  velocityFactor: line.velocity_factor,
  lineOhms: line.impedance,
  lossDb: line.loss,
}));

const RATIO = /^\s*(\d+(?:\.\d+)?)\s*:\s*(\d+(?:\.\d+)?)\s*$/;
const ratio = z.preprocess(
  (typed) => {
    const sides = typeof typed === "string" ? RATIO.exec(typed) : null;
    return sides ? Number(sides[1]) / Number(sides[2]) : typed;
  },
  quantity("number", [0.01, 1000]),
);

export interface TapsConfig {
  /** The resistance that each tap matches to 50 Ω. The relays rest on the first. */
  ohms: number[];
  switching: "relay" | "manual";
}

const TAP_LIST = 'expected a list of two to four resistances, such as ["33 ohm", "24 ohm", "44 ohm"]';
const tapList = z
  .array(quantity("resistance", ["0.5 ohm", "1000 ohm"]), TAP_LIST)
  .min(2, `${TAP_LIST}. For one tap, give impedance_ratio`)
  .max(4, TAP_LIST)
  .refine((ohms) => new Set(ohms).size === ohms.length, "expected taps that all differ");

/** Both ratios are the feedline's side over the antenna's. */
export const transformerSection = section({
  turns_ratio: ratio.optional(),
  impedance_ratio: ratio.optional(),
  taps: tapList.optional(),
  switching: choice("manual", "relay").optional(),
})
  .refine(
    ({ turns_ratio, impedance_ratio, taps }) =>
      [turns_ratio, impedance_ratio, taps].filter((given) => given !== undefined).length === 1,
    "expected either turns_ratio or impedance_ratio, or else taps",
  )
  .refine(({ taps, switching }) => taps || !switching, {
    path: ["switching"],
    message: "expected taps to switch between",
  })
  .transform(({ taps, switching = "manual", ...ratios }): { impedanceRatio?: number; taps?: TapsConfig } =>
    taps
      ? { taps: { ohms: taps, switching } }
      : { impedanceRatio: ratios.impedance_ratio ?? ratios.turns_ratio! ** 2 },
  );

const inductance = quantity("inductance", ["0.1 uH", "1 H"]);
const swing = { max_inductance: inductance.optional(), min_inductance: inductance.optional() };
type Swing = { max_inductance?: number; min_inductance?: number };

function checkSwing({ max_inductance: maxH, min_inductance: minH }: Swing, context: z.RefinementCtx): void {
  const complain = (key: string, message: string): void =>
    context.addIssue({ code: "custom", path: [key], message });
  if ((maxH === undefined) !== (minH === undefined))
    complain(
      maxH === undefined ? "max_inductance" : "min_inductance",
      "expected both inductances, or neither",
    );
  else if (minH! >= maxH!) complain("min_inductance", "expected less than max_inductance");
}

/** All the series inductance with the shaft at 0° and at 180°, as the owner believes it to be. */
export interface Nameplate {
  maxInductanceH: number;
  minInductanceH: number;
}

/** One band or tap: the name under which its curve is kept, and the variometer's nameplate there, if it has one. */
export interface Profile extends Partial<Nameplate> {
  name: string;
  frequencyHz?: number;
  /** The transmitter's power and the legal limit, where they are not those under `[antenna]`. */
  powerW?: number;
  limitEirpW?: number;
}

export function nameplateOf({ maxInductanceH, minInductanceH }: Partial<Nameplate> = {}):
  Nameplate | undefined {
  return maxInductanceH && minInductanceH ? { maxInductanceH, minInductanceH } : undefined;
}

const inductancesOf = (coil: Swing): Partial<Nameplate> => ({
  maxInductanceH: coil.max_inductance,
  minInductanceH: coil.min_inductance,
});

export const DEFAULT_PROFILE = "default";
/** A profile serves the frequencies within this share of its own. */
export const SAME_BAND = 0.1;

export const variometerSection = section(swing)
  .superRefine(checkSwing)
  .transform((coil): Profile => ({ name: DEFAULT_PROFILE, ...inductancesOf(coil) }));

const profileSection = section({
  frequency: frequency.optional(),
  ...swing,
  power: power.optional(),
  eirp_limit: power.optional(),
  erp_limit: power.optional(),
})
  .superRefine(checkSwing)
  .refine(({ eirp_limit, erp_limit }) => !(eirp_limit && erp_limit), {
    path: ["erp_limit"],
    message: "expected the limit as EIRP or as ERP, not both",
  });

export const profilesSection = z
  .record(
    name.refine((typed) => typed !== DEFAULT_PROFILE),
    profileSection,
    `expected sections such as [profiles.2200m], named with letters and digits, and not "${DEFAULT_PROFILE}"`,
  )
  .transform((profiles) =>
    Object.entries(profiles).map(([key, typed]): Profile => ({
      name: key,
      frequencyHz: typed.frequency,
      powerW: typed.power,
      limitEirpW: limitAsEirpW(typed.eirp_limit, typed.erp_limit),
      ...inductancesOf(typed),
    })),
  );
