import type { Sweep } from "../../rf/sweep.js";

export function portsOf(sweep: Sweep): 1 | 2 {
  return sweep.points.length > 0 && sweep.points.every((point) => point.s21) ? 2 : 1;
}

/**
 * Version 1.1 in Hz and RI, which every program reads, with all the digits.
 * Two ports get zeros for S12 and S22, as from a NanoVNA's own card.
 */
export function formatTouchstone(
  sweep: Sweep,
  notes: Readonly<Record<string, string>> = {},
  ports: 1 | 2 = portsOf(sweep),
): string {
  // Each line begins with its name, because some readers take `! Port Impedance` and the like for data.
  const comments = Object.entries(notes).flatMap(([name, text]) =>
    text
      .split(/[\p{Cc}\p{Zl}\p{Zp}]+/u)
      .filter(Boolean)
      .map((line) => `! ${name}: ${line}`),
  );
  const rows = sweep.points.map(({ frequencyHz, s11, s21 }) =>
    ports === 2 && s21
      ? `${frequencyHz} ${s11.re} ${s11.im} ${s21.re} ${s21.im} 0 0 0 0`
      : `${frequencyHz} ${s11.re} ${s11.im}`,
  );
  const head = ["! Written by variobench", ...comments];
  if (ports === 2) head.push("! S12 and S22 are not given, and are written as 0");
  return `${head.join("\n")}\n# Hz S RI R ${sweep.referenceOhms}\n${rows.join("\n")}\n`;
}
