import { type JSX, createContext } from "preact";
import type { IconName } from "./icon.js";

/** When the antenna was last checked. The frame provides it, so that a tab knows when to read the logbook again. */
export const LastCheckMs = createContext<number | undefined>(undefined);

/** One tab of the page. A feature's `page/index.ts` exports it. */
export interface Tab {
  hash: string;
  title: string;
  icon: IconName;
  /** Stands above the station's warnings, so that they cannot push it off the screen. */
  Summary?: () => JSX.Element;
  Content: () => JSX.Element;
  /** On a simulated station, a button for each of these actions of the simulator, with its label. */
  simulation?: Record<string, string>;
}
