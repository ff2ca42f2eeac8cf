import * as z from "zod";
import { choice, flag, quantity, section, wholeNumber } from "../../core/schema.js";
import type { FeatureSettings } from "../../station/file/schema.js";

const autoSection = section({
  enabled: flag.optional(),
  interval: quantity("duration", ["10 s", "7 days"]).default(300),
  retune_above: quantity("number", [1.05, 10]).default(1.25),
  moves_per_day: wholeNumber(1, 1000).default(48),
  follow: choice("wsjtx", "rigctld").optional(),
  rig_offset: quantity("bandwidth", ["-100 MHz", "100 MHz"]).default(1500),
}).transform((auto) => ({
  enabled: auto.enabled,
  intervalS: auto.interval,
  retuneAboveSwr: auto.retune_above,
  movesPerDay: auto.moves_per_day,
  follow: auto.follow,
  rigOffsetHz: auto.rig_offset,
}));

declare module "../../station/file/schema.js" {
  interface FeatureSections {
    auto: z.output<typeof autoSection>;
  }
}

export const autoSettings: FeatureSettings = {
  sections: { auto: autoSection.prefault({}) },
  template: `
[auto]                             # under "variobench serve"
interval = "5 min"
retune_above = 1.25                # SWR
moves_per_day = 48
`,
  crossCheck({ auto: { follow }, interlock }, complain) {
    if (follow && !interlock[follow])
      complain("auto.follow", `expected interlock.${follow} to give its address`);
  },
};
