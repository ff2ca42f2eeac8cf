import { coilQTab } from "../../features/coil-q/page/index.js";
import { designTab } from "../../features/design/page/index.js";
import { fieldTab } from "../../features/field/page/index.js";
import { historyTab } from "../../features/history/page/index.js";
import { onAirTab } from "../../features/on-air/page/index.js";
import { statusTab } from "../../features/status/page/index.js";

/** The page's one list of features. It opens on the first. */
export const TABS = [statusTab, onAirTab, historyTab, coilQTab, fieldTab, designTab];
