import type { Tab } from "../../../ui/page/tab.js";
import { Glance } from "./glance.js";
import { StationView } from "./station-view.js";

export const statusTab: Tab = {
  hash: "#station",
  title: "Station",
  icon: "station",
  Summary: Glance,
  Content: StationView,
  simulation: { rain: "Make it rain", dry: "Dry out", key: "Key the transmitter", unkey: "Unkey" },
};
