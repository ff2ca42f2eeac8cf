import type { ComponentChildren, JSX } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import { Gate } from "./button.js";
import { type Message, Messages } from "./note.js";

export interface FormField {
  /** The name of the operation's parameter, by which an error from the station is matched to this field. */
  name: string;
  label: string;
  example?: string;
  initial?: string;
  required?: boolean;
  /** A tick box gives "yes" when it is ticked. */
  size?: "half" | "lines" | "tick";
  /** The fields of one group are folded away under this heading. */
  group?: string;
}

/** What was typed, by name. Empty fields are left out. */
export type Typed = Record<string, string>;

interface FormProps {
  fields: readonly FormField[];
  onSubmit: (typed: Typed) => unknown;
  /** Empties the fields for the next entry, if `onSubmit` resolves with something. */
  empties?: boolean;
  /** Told of each keystroke. */
  onChange?: (typed: Typed) => unknown;
  /** The reason why the form is disabled, if it is. */
  why?: string | false;
  messages?: readonly Message[];
  /** The buttons go beside the field, not under it. */
  inline?: boolean;
  children: ComponentChildren;
}

const errorPatternFor = (name: string): RegExp => new RegExp(`(^|; )${name}(?: =|(?= is missing))`);

function typedIn(form: HTMLFormElement): Typed {
  const entries = [...new FormData(form)].map(([name, value]) => [name, (value as string).trim()] as const);
  return Object.fromEntries(entries.filter(([, value]) => value !== ""));
}

/** Keeps each mistake among `given` until `changed` is told of its field, or of all fields with no name. */
function useMistakes(
  fields: readonly FormField[],
  given: readonly Message[],
): [messages: Message[], changed: (name?: string) => void] {
  const seen = useRef(new WeakSet<Message>()).current;
  const [kept, keep] = useState<Message[]>([]);
  const fresh = given.filter((message) => message.isMistake && !seen.has(message));
  for (const message of fresh) seen.add(message);
  if (fresh.length > 0) keep(fresh);
  const isOfOthers = ({ text }: Message, name: string): boolean =>
    !errorPatternFor(name).test(text) && fields.some((field) => errorPatternFor(field.name).test(text));
  const changed = (name?: string): void => {
    if (kept.length > 0) keep(kept.filter((message) => name !== undefined && isOfOthers(message, name)));
  };
  return [[...kept, ...given.filter(({ isMistake }) => !isMistake)], changed];
}

/** The station reads and checks what is typed, so the page takes whatever the command line does. */
export function Form({
  fields,
  onSubmit,
  onChange,
  empties,
  why,
  messages: given = [],
  inline,
  children,
}: FormProps): JSX.Element {
  const [messages, changed] = useMistakes(fields, given);
  const sent = useRef<Typed>({});
  const submit = async (event: Event): Promise<void> => {
    event.preventDefault();
    const form = event.currentTarget as HTMLFormElement;
    const typed = (sent.current = typedIn(form));
    changed();
    if (!(await onSubmit(typed)) || !empties) return;
    // The next entry may have been begun while the station was at work.
    for (const [name, text] of Object.entries(typedIn(form)))
      if (text === typed[name]) (form.elements.namedItem(name) as HTMLInputElement).value = "";
  };
  const hear = ({ target, currentTarget }: Event): void => {
    changed((target as HTMLInputElement).name);
    onChange?.(typedIn(currentTarget as HTMLFormElement));
  };
  const isInvalid = ({ name }: FormField): boolean =>
    messages.some(({ text }) => errorPatternFor(name).test(text));
  const fieldsOf = (group?: string): FormField[] => fields.filter((field) => field.group === group);
  const inputsOf = (group?: string): JSX.Element[] =>
    fieldsOf(group).map((field) => (
      <Input key={field.name} field={field} invalid={isInvalid(field)} sent={sent} />
    ));
  const groups = [...new Set(fields.flatMap(({ group }) => group ?? []))];
  const withLabels = (text: string): string =>
    fields.reduce((worded, { name, label }) => worded.replace(errorPatternFor(name), `$1${label}:`), text);
  return (
    <form onSubmit={(event) => void submit(event)} onInput={hear}>
      <Gate why={why}>
        <div class={inline ? "fields inline" : "fields"}>
          {inputsOf()}
          {groups.map((group) => (
            <details key={group} open={fieldsOf(group).some(({ initial }) => initial) || undefined}>
              <summary>{group}</summary>
              <div class="fields">{inputsOf(group)}</div>
            </details>
          ))}
          <div class="buttons">{children}</div>
        </div>
      </Gate>
      <Messages messages={messages.map(({ tone, text }) => ({ tone, text: withLabels(text) }))} />
    </form>
  );
}

interface InputProps {
  field: FormField;
  invalid: boolean;
  /** What the form last submitted. */
  sent: { current: Typed };
}

function Input({ field, invalid, sent }: InputProps): JSX.Element {
  const { name, label, example, initial, required, size = "" } = field;
  const id = useId();
  const lastInitial = useRef("");
  // Another browser's save changes `initial`. The field follows it, unless it holds typing that is not yet saved.
  useLayoutEffect(() => {
    const input = document.getElementById(id) as HTMLInputElement;
    const isSaved = !invalid && input.value.trim() === sent.current[name];
    if (size === "tick") input.checked = initial === "yes";
    else if (isSaved || input.value === lastInitial.current) input.value = initial ?? "";
    lastInitial.current = initial ?? "";
  }, [initial]);
  if (size === "tick") {
    return (
      <label class="tick">
        <input type="checkbox" id={id} name={name} value="yes" /> {label}
      </label>
    );
  }
  const common = {
    id,
    name,
    required,
    placeholder: example && `e.g. ${example}`,
    "aria-invalid": invalid,
  };
  return (
    <div class={`field ${size}`}>
      <label for={id}>{label}</label>
      {size === "lines" ? (
        <textarea rows={2} {...common} />
      ) : (
        <input type="text" autocomplete="off" autocapitalize="off" spellcheck={false} {...common} />
      )}
    </div>
  );
}
