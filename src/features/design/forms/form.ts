// One description of a question serves the command line's flags, the operation's parameters and the page's form.
import * as z from "zod";
import { section } from "../../../core/schema.js";
import type { Row } from "./rows.js";

export interface Field<Schema extends z.ZodType = z.ZodType> {
  schema: Schema;
  label: string;
  example: string;
  /** A switch is on or off, and a text has many lines. Anything else is one value. */
  kind?: "switch" | "text";
  /** The heading of a less usual field. */
  group?: string;
  /** What it must hold when no deck describes the antenna. */
  withoutDeck?: z.ZodType;
}

export type Fields = Record<string, Field>;
type ShapeOf<Given extends Fields> = { [Name in keyof Given]: Given[Name]["schema"] };
export type ParamsSchema<Given extends Fields> = z.ZodObject<ShapeOf<Given>, z.core.$strict>;
export type Values<Given extends Fields> = z.output<ParamsSchema<Given>>;

/** Figures for programs sit beside these. */
export interface Answer {
  rows: Row[];
  warnings: string[];
}

export interface Form<Given extends Fields = Fields, Result extends Answer = Answer> {
  title: string;
  fields: Given;
  /** The optional fields that a page fills in at first, beside the required ones, so that the form has an answer. */
  startsWith: (keyof Given & string)[];
  answer(values: Values<Given>, options?: AnswerOptions): Result | Promise<Result>;
}

export interface ResistanceRange {
  lowOhms: number;
  highOhms: number;
  /** Where it came from, if it was not typed. */
  source?: string;
  warnings?: string[];
}

export interface AnswerOptions {
  signal?: AbortSignal;
  /** The antenna's resistance as the logbook knows it. */
  loggedRange?: (frequencyHz: number) => Promise<ResistanceRange | undefined> | ResistanceRange | undefined;
}

export interface FieldDescription {
  name: string;
  label: string;
  example: string;
  kind: "value" | "switch" | "text";
  group?: string;
  required: boolean;
  /** What the field holds when a page first shows it. */
  initial: string;
}

export function field<Schema extends z.ZodType>(
  schema: Schema,
  label: string,
  example: string,
): Field<Schema> {
  return { schema, label, example };
}

export function optional<Schema extends z.ZodType>(given: Field<Schema>): Field<z.ZodOptional<Schema>> {
  return { ...given, schema: z.optional(given.schema) };
}

export function unlessDeck<Schema extends z.ZodType>(given: Field<Schema>): Field<z.ZodOptional<Schema>> {
  return { ...optional(given), withoutDeck: given.schema };
}

const onOrOff = z
  .union([z.boolean(), z.enum(["yes", "no"]).transform((word) => word === "yes")], "expected yes or no")
  .optional();

export function switchField(label: string): Field<typeof onOrOff> {
  return { ...field(onOrOff, label, "yes"), kind: "switch" };
}

export function grouped<Given extends Fields>(group: string, fields: Given): Given {
  return Object.fromEntries(
    Object.entries(fields).map(([name, given]) => [name, { ...given, group }]),
  ) as Given;
}

export function paramsOf<Given extends Fields>(fields: Given): ParamsSchema<Given> {
  const shape = Object.fromEntries(Object.entries(fields).map(([name, { schema }]) => [name, schema]));
  return section(shape as ShapeOf<Given>).superRefine((values: Record<string, unknown>, context) => {
    for (const [name, { withoutDeck }] of Object.entries(fields)) {
      if (values.deck !== undefined || values[name] !== undefined) continue;
      const message = withoutDeck?.safeParse(undefined).error?.issues[0]?.message;
      if (message) context.addIssue({ code: "custom", path: [name], message });
    }
  });
}

/** What a person typed into some fields, before it is read: "50 ft", and not 15.24. */
export type AsTyped = Record<string, unknown>;

/** As `paramsOf`, with what was typed kept beside the values. */
export function paramsAndTypingOf<Given extends Fields>(
  fields: Given,
): z.ZodType<{ values: Values<Given>; typed: AsTyped }, z.input<ParamsSchema<Given>>> {
  const params = paramsOf(fields);
  return z.custom<z.input<typeof params>>().transform((typed, context) => {
    const { data, error } = params.safeParse(typed);
    for (const issue of error?.issues ?? []) context.addIssue({ ...issue });
    return data ? { values: data, typed } : z.NEVER;
  });
}

/** `topLengthM` is "top" and "length": in a flag or the station file, the unit goes with the value. */
export function wordsOf(name: string): string[] {
  const bare = name.replace(/(SPerM|Hz|Ohms|Deg|[AMHW])$/, "");
  return bare.split(/(?=[A-Z])/).map((word) => word.toLowerCase());
}

export function describeFields(fields: Fields, startsWith: readonly string[] = []): FieldDescription[] {
  return Object.entries(fields).map(([name, { schema, label, example, kind, group, withoutDeck }]) => {
    const required = withoutDeck !== undefined || !schema.safeParse(undefined).success;
    const initial = required || startsWith.includes(name) ? example : "";
    return { name, label, example, kind: kind ?? "value", group, required, initial };
  });
}
