import { createHash } from "node:crypto";
import { limitAsEirpW } from "../../../models/limits.js";
import type { AsTyped } from "../forms/form.js";
import type { Site } from "./fields.js";
import type { Plan } from "./plan.js";
import { siteSection } from "./settings.js";
import type { PlainAntenna } from "./what-if.js";

const figure = (value: number, digits = 4): number => Number(value.toPrecision(digits));

/** A station file for the planned antenna. `likeness` is the plain shape that `[antenna]` can describe. */
export function planStationFile(site: Site, typed: AsTyped, plan: Plan, likeness: PlainAntenna): string {
  const { gearing, transformer, coil } = plan;
  const { heightM, wire, topWires, topLengthM } = likeness;
  const ownLimitW = limitAsEirpW(site.eirpLimitW, site.erpLimitW);
  const antennaExtras = [
    wire.metal === "aluminium" && 'metal = "aluminium"',
    topWires > 0 && `top_wires = ${topWires}\ntop_length = "${figure(topLengthM)} m"`,
    ownLimitW !== undefined && `eirp_limit = "${figure(ownLimitW)} W"`,
  ].flatMap((line) => (line ? [`${line}\n`] : []));
  const body = `# It runs as it is with --simulate. For the real station, set the ports and the
# parts that differ, then run "variobench doctor".
frequency = "${figure(plan.frequencyHz / 1000, 9)} kHz"

[vna]
port = "auto"
switching = "relay"

[transformer]
# ${transformer.primaryTurns} turns to ${transformer.advisedTap.turns}. Change this when you move the tap.
impedance_ratio = ${figure((transformer.primaryTurns / transformer.advisedTap.turns) ** 2)}

[variometer]
# On the tap at turn ${coil.advisedTap.turns}. plan.html gives the other taps.
max_inductance = "${figure(plan.maxInductanceH * 1e6, 5)} uH"
min_inductance = "${figure(plan.minInductanceH * 1e6, 5)} uH"

[drive]
kind = "stepper"
# Put the Arduino's port here. "variobench doctor" lists the ports.
port = "unset"
# A ${gearing.motorSteps}-step motor geared ${gearing.gearRatio}:1, with the driver set to full steps as the hardware page draws it.
steps_per_turn = ${gearing.stepsPerTurn}
microsteps = ${gearing.microsteps}
speed = "${gearing.speedDegPerS} deg/s"
backlash = "3 deg"

[board]
# As the hardware page draws it. "variobench doctor --guided" proves it.
ptt_active = "high"

[interlock]
ptt_pin = true

[antenna]
height = "${figure(heightM)} m"
wire = "${figure(1000 * wire.diameterM)} mm"
${antennaExtras.join("")}radiation_resistance = "${figure(plan.radiationOhms)} ohm"
coil_q = ${coil.q}
power = "${plan.powerW} W"

[plan]
# What the plan expects. "variobench plan --compare" sets it beside what is measured.
capacitance = "${figure(plan.capacitanceF * 1e12)} pF"
resistance = "${figure(plan.totalOhms)} ohm"
q = ${figure(plan.q)}

${siteSection(site, typed)}
`;
  return `${headingFor(body)}\n${body}`;
}

/** The mark tells an untouched file, which the next plan may replace, from one that holds somebody's work. */
function headingFor(body: string): string {
  return `# Written by "variobench plan" (mark ${createHash("sha256").update(body).digest("hex").slice(0, 8)}).`;
}

export function isUntouchedPlan(text: string): boolean {
  const [heading, ...body] = text.split("\n");
  return heading === headingFor(body.join("\n"));
}
