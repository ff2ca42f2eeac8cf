import { codeOf, hasCode, hasTrait } from "../../../core/errors.js";
import { type Finding, failed, warning } from "../../../devices/finding.js";
import { type PortRole, ROLE_NOUNS, mayBeRadio, portsFitting } from "../../../devices/port-roles.js";
import { lastingName, portNamed } from "../../../transport/port-names.js";
import { isTcpAddress } from "../../../transport/tcp.js";
import type { PortInfo } from "../../../transport/wire.js";
import type { Computer, Program } from "./computer.js";

/** A device's place in the station file. */
export interface DevicePort {
  role: PortRole;
  key: string;
  path: string;
}

const isSerial = (path: string): boolean => !isTcpAddress(path) && path !== "auto";

/** Adds what the computer knows to a device's own finding. `listed` is undefined if the ports cannot be listed. */
export async function withPortRemedy(
  finding: Finding,
  port: DevicePort,
  listed: readonly PortInfo[] | undefined,
  computer: Computer,
): Promise<Finding> {
  // A program that takes no lock lets us open the port, and then steals some of the replies.
  const holders = isSerial(port.path) ? await computer.holdersOf(port.path) : [];
  if (finding.status !== "failed") {
    if (holders.length > 0) return warning(finding.detail, closeAdvice(port, holders));
    const lasting = listed?.find(({ path }) => path === port.path)?.lastingPath;
    if (!lasting) return finding;
    return { ...finding, remedy: `Its number can change. Set ${port.key} = ${JSON.stringify(lasting)}.` };
  }
  // The driver's own advice can only guess at the group.
  if (hasCode(finding, "port-denied"))
    return failed(
      "port-denied",
      `Cannot open ${port.path}: permission denied.`,
      await groupAdvice(port, computer),
    );
  const remedies =
    holders.length > 0 ? [closeAdvice(port, holders)] : await remediesFor(finding, port, listed, computer);
  return { ...finding, remedy: remedies.join(" ") || finding.remedy };
}

const MODEM_MANAGER =
  "ModemManager is running, and probes each new port for a while. Wait a minute, or turn it off: sudo systemctl disable --now ModemManager";

function closeAdvice({ path }: DevicePort, holders: readonly Program[]): string {
  if (holders.some(({ name }) => name === "ModemManager")) return MODEM_MANAGER;
  return `${path} is open in ${holders.map(({ name, pid }) => `${name} (process ${pid})`).join(" and ")}. End that.`;
}

async function remediesFor(
  finding: Finding,
  port: DevicePort,
  listed: readonly PortInfo[] | undefined,
  computer: Computer,
): Promise<string[]> {
  const [code, isWrongAnswer] = [codeOf(finding), hasTrait(finding, "wrongAnswer")];
  const remedies: string[] = [];
  if (code.endsWith("-firmware") && !(await computer.hasProgram("avrdude")))
    remedies.push("Flashing needs avrdude, which is not on the PATH: install it first.");
  if (isTcpAddress(port.path)) return remedies;
  if (code === "ports-unlisted") return [`Give ${port.key} the port's name in place of "auto".`];

  const named = portNamed(port.path, listed);
  const fitting = portsFitting(port.role, listed ?? []);
  if (isWrongAnswer && code !== "wrong-firmware" && mayBeRadio(named ?? port))
    remedies.unshift(
      `${port.path} may be a radio's, which opening it can key, or another of the station's devices. ` +
        `Unplug the ${ROLE_NOUNS[port.role]}, and see which port leaves the list.`,
    );
  const isMisplaced = code === "port-not-found" || (isWrongAnswer && !(named && fitting.includes(named)));
  const showCandidate = (found: PortInfo): string =>
    lastingName(found) + (mayBeRadio(found) ? " (unless that is a radio's)" : "");
  if (isMisplaced && fitting.length > 0)
    remedies.push(
      `By its USB id, the ${ROLE_NOUNS[port.role]} may be on ${fitting.map(showCandidate).join(" or ")}: check ${port.key}.`,
    );
  else if (code === "port-not-found") {
    remedies.push(`Check ${port.key}, the power, and that the cable carries data.`);
    if (await computer.isRunning("brltty"))
      remedies.push(
        "brltty is running, and takes some USB serial chips for braille displays. Remove it unless you use one.",
      );
  }
  const isDisturbed = code === "port-busy" || code === "vna-not-found" || isWrongAnswer;
  if (isDisturbed && (await computer.isRunning("ModemManager"))) remedies.push(MODEM_MANAGER);
  else if (code === "port-busy") {
    const look = computer.platform === "win32" ? "" : ` Another user's shows with: sudo lsof ${port.path}`;
    remedies.push(`Look for NanoVNA-Saver, the Arduino IDE's serial monitor or another variobench.${look}`);
  }
  return remedies;
}

async function groupAdvice({ path }: DevicePort, computer: Computer): Promise<string> {
  const group = await computer.groupOf(path);
  if (!group || group.membership === "yes" || ["root", "wheel"].includes(group.name))
    return `Give your user the right to read and write ${path}.`;
  if (group.membership === "at-next-login")
    return `You have joined the group ${group.name}, but this login is older. Log out and in again.`;
  const join = computer.platform === "linux" ? `: sudo usermod -aG ${group.name} $USER` : "";
  return `Join the group ${group.name}, then log out and in again${join}`;
}
