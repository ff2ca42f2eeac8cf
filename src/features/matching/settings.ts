import type * as z from "zod";
import { choice, section } from "../../core/schema.js";
import type { FeatureSettings } from "../../station/file/schema.js";

const matchingSection = section({ network: choice("transformer", "coil-tap", "l-network").optional() });

/** What matches the antenna's resistance to the feedline. An L-network has a capacitor across the feedline. */
export type Network = NonNullable<z.output<typeof matchingSection>["network"]>;

declare module "../../station/file/schema.js" {
  interface FeatureSections {
    matching: z.output<typeof matchingSection>;
  }
}

export const matchingSettings: FeatureSettings = {
  sections: { matching: matchingSection.prefault({}) },
  template: `
[matching]                         # words the advice on the match
network = "transformer"            # or "coil-tap", "l-network"
`,
};
