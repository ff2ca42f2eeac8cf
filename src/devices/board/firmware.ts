import { packagePath } from "../../core/package.js";

export const FIRMWARE_PATH = packagePath("firmware/variobench.hex");
export const FIRMWARE_NAME = "variobench";
/** Of the shipped image, which is the only one that this host will drive. */
export const FIRMWARE_VERSION = "1.3";
export const BAUD_RATE = 57_600;
