import { stringify } from "smol-toml";
import * as z from "zod";
import { coilQ, quantity, resistance, section } from "../../../core/schema.js";
import { type AsTyped, wordsOf } from "../forms/form.js";
import { type Site, planFields } from "./fields.js";

// A station file of over a megabyte is refused.
const MOST_KEPT_DECK_LENGTH = 100_000;

const capacitance = quantity("capacitance", ["1 pF", "1 uF"]);

/** What a plan expects of the built antenna. */
export const expectedParams = section({ capacitanceF: capacitance, totalOhms: resistance, q: coilQ });
export type Expected = z.output<typeof expectedParams>;

export interface PlanConfig extends Expected {
  /** The plan's inputs by field name, as its form holds them. Files planned by earlier releases have none. */
  site?: Record<string, string>;
}

const NAMES_BY_KEY = new Map(Object.keys(planFields).map((name) => [wordsOf(name).join("_"), name]));

function textOf(value: unknown): string {
  if (typeof value === "boolean") return value ? "yes" : "no";
  return Array.isArray(value) ? value.join("; ") : String(value);
}

// The values are judged when a plan is made from them, so that a slip here cannot keep the station from starting.
const keptSite = z
  .record(z.string(), z.union([z.string(), z.number(), z.boolean()], "expected a value in quotes").optional())
  .transform((kept, context) => {
    const entries = Object.entries(kept).map(([key, value]) => {
      const message = 'expected a flag of "variobench plan" as the key, such as max_radial';
      if (!NAMES_BY_KEY.has(key)) context.addIssue({ code: "custom", path: [key], message });
      return [NAMES_BY_KEY.get(key) ?? key, textOf(value)] as const;
    });
    return Object.fromEntries(entries);
  });

/** The `[plan.site]` section of a station file. */
export function siteSection({ deck }: Site, typed: AsTyped): string {
  if (deck && deck.text.length > MOST_KEPT_DECK_LENGTH)
    return "# The plan's inputs are not kept here, as its deck is too long.";
  const lines = [...NAMES_BY_KEY].flatMap(([key, name]) => {
    const value = name === "deck" ? deck?.text : typed[name];
    return value === undefined ? [] : [stringify({ [key]: textOf(value) }).trim()];
  });
  return ["[plan.site]", "# What the plan was made from. The page's Design tab opens on it.", ...lines].join(
    "\n",
  );
}

export const planSection = section({
  capacitance,
  resistance,
  q: coilQ,
  site: keptSite.optional(),
}).transform((typed): PlanConfig => ({
  capacitanceF: typed.capacitance,
  totalOhms: typed.resistance,
  q: typed.q,
  ...(typed.site && { site: typed.site }),
}));

declare module "../../../station/file/schema.js" {
  interface FeatureSections {
    plan?: PlanConfig;
  }
}
