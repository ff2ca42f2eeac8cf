import type { Tab } from "../../../ui/page/tab.js";
import { AirView } from "./air-view.js";

export const onAirTab: Tab = {
  hash: "#air",
  title: "Air",
  icon: "waves",
  Content: AirView,
  simulation: {
    transmit: "Transmit for a minute",
    unkey: "Unkey",
    arc: "Strike an arc",
    rain: "Make it rain",
  },
};
