// Finds the station's anchor: from the scale that was measured, or else from the station file.
import * as z from "zod";
import { messageOf } from "../../../core/errors.js";
import type { Tap, TapsStatus } from "../method/taps-status.js";
import { DEFAULT_PROFILE } from "../../../station/file/rf-path.js";
import type { Parts } from "../../../station/parts.js";
import type { DocumentKind } from "../../../storage/store.js";
import { TapMemory } from "../taps/memory.js";
import { type Anchor, FEEDLINE_OHMS, type KeptScale, declaredAnchor } from "../method/anchor.js";

const positive = z.number().positive();

const keptScale = z.object({
  measuredAtMs: z.number(),
  resistorOhms: positive,
  matchedOhms: positive,
  slopeCapacitanceF: positive,
  declaredRatio: positive.nullable(),
});

/** One for each profile, under its name. */
export const KEPT_SCALE: DocumentKind<KeptScale> = { folder: "scales", formatVersion: 1, schema: keptScale };

export function scaleName({ target }: Parts<"target">): string {
  return target.profile?.name ?? DEFAULT_PROFILE;
}

type UsedParts = Parts<"config" | "store" | "state" | "target" | "service">;

/** What turns this station's ratios into ohms, on the profile and the tap in use. Sweeps are shown by it from then on. */
export async function anchorOf(
  station: UsedParts,
  warn: (message: string) => void = () => undefined,
): Promise<Anchor> {
  const { config, state } = station;
  const anchor = await readAnchor(station, warn);
  const declared = anchor.taps ? tapAnchor(anchor.taps) : declaredAnchor(config.feed.impedanceRatio);
  // A coil tap or an L-network has no one ratio by which a whole sweep could be divided.
  const isScaled = anchor.basis === "measured" && anchor.network === "transformer";
  const factor = isScaled ? (declared.matchedOhms ?? FEEDLINE_OHMS) / anchor.matchedOhms! : null;
  if (factor !== (state.get("scaleFactor") ?? null)) state.set("scaleFactor", factor);
  return anchor;
}

async function readAnchor(station: UsedParts, warn: (message: string) => void): Promise<Anchor> {
  const { feed, matching, taps } = station.config;
  const passOver = (why: string): undefined => void warn(`${why}. Run "variobench scale" again.`);
  const scale = await station.store
    .read(KEPT_SCALE, scaleName(station))
    .catch((error: unknown) => passOver(messageOf(error)));
  if (taps) await station.service(TapMemory).load(warn);
  const status = taps && station.service(TapMemory).status;
  const declared = status ? tapAnchor(status) : declaredAnchor(feed.impedanceRatio, matching.network);
  if (!scale) return declared;
  const scaledTap = status?.taps.find(({ ohms }) =>
    isSame(ohms * (scale.declaredRatio ?? NaN), FEEDLINE_OHMS),
  );
  if (scaledTap) return scaleCarriedOver(scale, scaledTap, status!);
  // A ratio copied from the measurement into the station file is no new transformer.
  const isCopied = isSame(declared.matchedOhms ?? NaN, scale.matchedOhms);
  if (isCopied || (!taps && scale.declaredRatio === (feed.impedanceRatio ?? null)))
    return { ...declared, basis: "measured", matchedOhms: scale.matchedOhms, scale };
  passOver("The station file's transformer has changed, so the measured scale is not used");
  return declared;
}

/** The station file's impedance ratio, for the tap in use where there are taps. */
export function declaredRatioOf({ config, state }: Parts<"config" | "state">): number | null {
  const status = state.get("taps");
  return status ? FEEDLINE_OHMS / status.tapOhms : (config.feed.impedanceRatio ?? null);
}

function isSame(a: number, b: number): boolean {
  return Math.abs(a / b - 1) < 0.02;
}

function tapInUse({ taps, tapOhms }: TapsStatus): Tap {
  return taps.find(({ ohms }) => ohms === tapOhms)!;
}

function tapAnchor(taps: TapsStatus): Anchor {
  const { ohms, measuredOhms } = tapInUse(taps);
  return { basis: "declared", matchedOhms: measuredOhms ?? ohms, network: "transformer", scale: null, taps };
}

/** A scale found on one tap holds for another once sweeps have compared the two. */
function scaleCarriedOver(scale: KeptScale, scaledTap: Tap, taps: TapsStatus): Anchor {
  const tap = tapInUse(taps);
  const factor = tap === scaledTap ? 1 : (tap.measuredOhms ?? NaN) / (scaledTap.measuredOhms ?? NaN);
  const declared = tapAnchor(taps);
  return factor > 0
    ? { ...declared, basis: "measured", matchedOhms: factor * scale.matchedOhms, scale }
    : declared;
}
