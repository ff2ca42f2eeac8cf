// Writes fixtures/nec/reference.csv by running nec2c: `npx tsx test/models/make-nec-reference.ts`.
// It shares no code with the product, so that a mistake there cannot cancel out.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const folder = mkdtempSync(join(tmpdir(), "nec-"));

function solve(frequencyHz: number, heightM: number, wires: number, lengthM: number, wireMm: number) {
  const radiusM = wireMm / 2000;
  const top = Array.from({ length: wires }, (_, index) => {
    const [x, y] = [Math.cos, Math.sin].map((part) =>
      (lengthM * part((2 * Math.PI * index) / wires)).toFixed(5),
    );
    return `GW ${index + 2} ${Math.round((50 * lengthM) / heightM)} 0 0 ${heightM} ${x} ${y} ${heightM} ${radiusM}`;
  });
  const run = ["GE 1", "GN 1", "EX 0 1 1 0 1 0", `FR 0 1 0 0 ${frequencyHz / 1e6} 0`, "XQ", "EN", ""];
  writeFileSync(
    join(folder, "a.nec"),
    ["CE", `GW 1 50 0 0 0 0 0 ${heightM} ${radiusM}`, ...top, ...run].join("\n"),
  );
  execFileSync("nec2c", ["-i", "a.nec", "-o", "a.out"], { cwd: folder });
  const line = readFileSync(join(folder, "a.out"), "utf8")
    .split("ANTENNA INPUT PARAMETERS")[1]
    .split("\n")[3];
  return line.trim().split(/\s+/).slice(6, 8).map(Number);
}

const lines = [
  "# nec2c 1.3: perfect ground, lossless wire, base feed, level top wires spread evenly, segments of height/50.",
  "frequency_hz,height_m,top_wires,top_length_m,wire_mm,radiation_ohms,reactance_ohms",
];
let count = 0;
for (const frequencyHz of [137_000, 475_000]) {
  for (const heightM of [3, 6, 12, 20, 35, 60]) {
    for (const wires of [0, 1, 2, 3, 4, 6, 8]) {
      for (const timesHeight of wires === 0
        ? [0]
        : [0.1, 0.4, 1, 2, 5].filter((times) => times * wires <= 16)) {
        const lengthM = Number((timesHeight * heightM).toFixed(2));
        const given = [
          frequencyHz,
          heightM,
          wires,
          lengthM,
          [0.5, 1, 2, 4, 6.5, 10, 1.6][count++ % 7],
        ] as const;
        lines.push([...given, ...solve(...given)].join(","));
      }
    }
  }
}
rmSync(folder, { recursive: true });
writeFileSync(new URL("../../fixtures/nec/reference.csv", import.meta.url), `${lines.join("\n")}\n`);
