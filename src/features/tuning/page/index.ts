export { LastTune } from "./last-tune.js";
export { ShaftCard } from "./shaft-card.js";
export { TuneCard } from "./tune-card.js";
