import type { ComponentChildren, JSX } from "preact";
import { Icon } from "./icon.js";

/** The kind of a message. Each has its own icon as well as its own colour. */
export type Tone = "good" | "info" | "warning" | "fault" | "idle" | "stale" | "busy";

export interface Message {
  tone: Tone;
  text: string;
  /** The request was at fault, so a form shows it until what was typed is changed. */
  isMistake?: boolean;
}

export function Note({ tone, children }: { tone: Tone; children: ComponentChildren }): JSX.Element {
  return (
    <p class={`note ${tone}`}>
      <Icon name={tone} />
      <span>{children}</span>
    </p>
  );
}

export function Badge({ tone, text }: Message): JSX.Element {
  return (
    <span class={`badge ${tone}`}>
      <Icon name={tone} />
      {text}
    </span>
  );
}

/** A list of notes, which a screen reader speaks as they appear. */
export function Messages({ messages }: { messages: readonly Message[] }): JSX.Element {
  return (
    <div class="messages" role="status">
      {messages.map(({ tone, text }) => (
        <Note tone={tone}>{text}</Note>
      ))}
    </div>
  );
}

/** Makes messages of one tone, leaving out the empty texts. */
export function toned(tone: Tone, texts: readonly (string | null | undefined | false)[]): Message[] {
  return texts.flatMap((text) => (text ? [{ tone, text }] : []));
}
