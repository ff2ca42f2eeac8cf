import { InputError } from "../../core/errors.js";
import { flag, section } from "../../core/schema.js";
import { operation } from "../../station/operation.js";
import { AutoRetune } from "./auto-retune.js";

export const unattendedOperations = {
  "auto.set": operation(section({ enabled: flag }), (station, { enabled }, { warn }) => {
    if (enabled) station.holds.warnOfAll(warn);
    if (station.state.get("auto")) return station.service(AutoRetune).set(enabled);
    throw new InputError(
      "not-serving",
      'Automatic retuning runs under "variobench serve", which is not running.',
    );
  }),
};
