export { AutoSwitch } from "./auto-switch.js";
