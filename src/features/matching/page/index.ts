export { OHMS_BASES } from "../method/scale-wording.js";
export { ScaleCard } from "./scale-card.js";
export { TapsCard } from "./taps-card.js";
