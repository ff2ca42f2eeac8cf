import { choice } from "../../core/schema.js";
import type { VnaKind } from "./kind.js";
import { nanoVnaKind } from "./nanovna/open.js";

/** The one table of VNAs. A station file that names no kind has the first. */
export const VNA_KINDS: readonly [VnaKind, ...VnaKind[]] = [nanoVnaKind];

const [usual, ...others] = VNA_KINDS;

export const vnaKindName = choice(usual.name, ...others.map(({ name }) => name));

export function vnaKindOf(settings: { kind?: string }): VnaKind {
  return VNA_KINDS.find(({ name }) => name === settings.kind) ?? usual;
}
