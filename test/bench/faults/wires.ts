// Noise and faults on the controller's wires, and on the links to the devices.
import { LINK_FAULTS } from "../../support/link-faults.js";
import { WIRE_FAULTS } from "../../support/wire-faults.js";
import { type Figure, figure } from "../figure.js";

const TRIALS = Number(process.env.WIRE_TRIALS ?? 20);

export default async function (): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (const [name, trial] of Object.entries({ ...WIRE_FAULTS, ...LINK_FAULTS })) {
    let wrong = 0;
    for (let seed = 1; seed <= TRIALS; seed++) {
      const problems = await trial(seed);
      if (problems.length === 0) continue;
      wrong++;
      console.error({ name, seed, problems });
    }
    figures.push(figure(name, `${wrong} of ${TRIALS} went wrong`, "none", wrong === 0));
  }
  return figures;
}
