import { failed, ok, skipped } from "../../devices/finding.js";
import type { Feature } from "../../station/feature.js";
import type { PlannedCheck } from "../../station/planned-check.js";
import { StatusKeeper } from "./keeper.js";
import { statusOperations } from "./operations.js";

export type { Need } from "./needs.js";

export const feature = {
  operations: statusOperations,
  notices: { "out-of-band": { level: "warning" }, "tune-failed": { mayPass: true } },
  attach: (station) => void station.service(StatusKeeper),
  serve: (station) => station.service(StatusKeeper).serve(),
  checks({ state, config }) {
    const look: PlannedCheck["look"] = ({ before }) => {
      if (state.get("holds")!.length === 0) return ok("none forbids RF");
      const holds = state.get("holds")!.filter(({ code }) => !before.some((check) => check.code === code));
      if (holds.length === 0) return skipped("RF is forbidden, as is said above");
      return failed(holds[0]!.code, holds.map(({ message }) => message).join("\n"));
    };
    return config.board || state.get("holds")!.length > 0
      ? [{ id: "holds", name: "Holds", isLast: true, look }]
      : [];
  },
} satisfies Feature;
