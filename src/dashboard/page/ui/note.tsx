import type { ComponentChildren, JSX } from "preact";
import { Icon } from "./icon.js";

/** Each has its own shape as well as its own colour. */
export type Tone = "good" | "info" | "warning" | "fault" | "idle" | "stale" | "busy";

export interface Message {
  tone: Tone;
  text: string;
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

/** A screen reader speaks each as it appears. */
export function Messages({ messages }: { messages: readonly Message[] }): JSX.Element {
  return (
    <div class="messages" role="status">
      {messages.map(({ tone, text }) => (
        <Note tone={tone}>{text}</Note>
      ))}
    </div>
  );
}

export function toned(tone: Tone, texts: readonly (string | null | undefined | false)[]): Message[] {
  return texts.flatMap((text) => (text ? [{ tone, text }] : []));
}
