export interface Tap {
  /** The resistance that it matches to 50 Ω, by the station file. This is also its name. */
  ohms: number;
  /** The same, from sweeps on this tap and another. Null until there have been some. */
  measuredOhms: number | null;
  /** What it adds to the antenna's reactance, beyond what the first tap to be measured does. */
  reactanceOhms: number | null;
}

export interface TapsStatus {
  switching: "relay" | "manual";
  taps: Tap[];
  /** The tap in use. */
  tapOhms: number;
  /** The tap that would match better, by the latest sweep. */
  advisedTapOhms: number | null;
}
