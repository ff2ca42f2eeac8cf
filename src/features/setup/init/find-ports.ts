import { messageOf } from "../../../core/errors.js";
import { type PortRole, mayBeRadio, portsFitting, showPort } from "../../../devices/port-roles.js";
import { UNSET_PORT, lastingName, portNamed } from "../../../transport/port-names.js";
import type { PortInfo, Ports } from "../../../transport/wire.js";

export interface FoundPorts {
  /** Those with a USB id. Undefined if the computer cannot list them. */
  ports: PortInfo[] | undefined;
}

/** Goes by USB id alone, and opens nothing: a port may be a transmitter's, which opening can key. */
export async function findPorts(
  source: Pick<Ports, "list">,
  say: (message: string) => void,
): Promise<FoundPorts> {
  try {
    const ports = (await source.list()).filter(({ usbId }) => usbId);
    const lines = ports.map((port) => `\n  ${showPort(port)}`);
    say(ports.length > 0 ? `USB serial ports:${lines.join("")}` : "No USB serial port is plugged in.");
    return { ports };
  } catch (error) {
    say(messageOf(error));
    return { ports: undefined };
  }
}

/** It is a guess unless it is the only port that fits. One that may be a radio's is left for the owner to choose. */
export function usualPort(
  role: PortRole,
  { ports }: FoundPorts,
  taken: readonly (string | undefined)[],
): { answer: string; isGuess: boolean } {
  const free = ports?.filter((port) => !taken.some((name) => name && portNamed(name, [port])));
  const [likeliest, ...others] = portsFitting(role, free ?? []);
  if (likeliest && !mayBeRadio(likeliest))
    return { answer: lastingName(likeliest), isGuess: others.length > 0 };
  return role === "vna" ? { answer: "auto", isGuess: !ports } : { answer: UNSET_PORT, isGuess: true };
}

/** The lasting name of the port that was typed, if that is its short one. */
export function lastingFormOf(typed: string, { ports }: FoundPorts): string {
  return ports?.find(({ path }) => path === typed)?.lastingPath ?? typed;
}
