import { type Complex, ONE, ZERO, add, complex, divide, scale, subtract } from "../../rf/complex.js";

export type FixtureKind = "shunt" | "series" | "reflection";

/** The S-parameters of one impedance across the through path, in it, or on port 1 alone. */
export function scatteringOf(
  kind: FixtureKind,
  impedance: Complex,
  portOhms = 50,
): { s11: Complex; s21: Complex } {
  const z = scale(impedance, 1 / portOhms);
  if (kind === "reflection") return { s11: divide(subtract(z, ONE), add(z, ONE)), s21: ZERO };
  // From the chain matrix, whose only term off the diagonal is B in series and C in shunt.
  const [b, c] = kind === "series" ? [z, ZERO] : [ZERO, divide(ONE, z)];
  const total = add(complex(2), add(b, c));
  return { s11: divide(subtract(b, c), total), s21: divide(complex(2), total) };
}

export function capacitorImpedance(capacitanceF: number, frequencyHz: number, q = Infinity): Complex {
  const reactanceOhms = 1 / (2 * Math.PI * frequencyHz * capacitanceF);
  return complex(reactanceOhms / q, -reactanceOhms);
}
