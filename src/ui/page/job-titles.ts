const JOB_TITLES: Record<string, string> = {
  tune: "Tuning",
  learn: "Learning the variometer",
  move: "Turning the shaft",
  track: "Tracking under power",
  tap: "Changing the tap",
  home: "Homing",
  check: "Measuring",
  sweep: "Sweeping",
  "field sweep": "Sweeping",
  scale: "Finding the scale",
  calibrate: "Calibrating",
  "live advice": "Giving live advice",
  q: "Reading the Q bench",
};

export function jobTitle({ name, isAutomatic }: { name: string; isAutomatic?: true }): string {
  return isAutomatic && name === "check" ? "Checking the tuning" : (JOB_TITLES[name] ?? `Running ${name}`);
}
