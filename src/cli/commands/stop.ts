import { showAngle } from "../../formats/display.js";
import { type Define, addExamples } from "../command.js";

export const define: Define = (command, action) => {
  command.description("Stop the motor, end the running job, and switch automatic retuning off.").action(
    action(async (context) => {
      const { addressesOf, findOwners } = await import("../owners.js");
      // A station file with a mistake in it must not stand between the operator and Stop.
      const config = await context.configIfAny().catch(() => undefined);
      const owners = await findOwners(context, config && addressesOf(config));
      const stations = owners.length > 0 ? owners.map((owner) => owner.station) : [await context.station()];
      const [stopped] = await Promise.all(stations.map((station) => station.call("stop", {})));
      const { angleDeg } = stopped!;
      return {
        json: { angleDeg },
        text:
          angleDeg === null
            ? "Stopped. The shaft's angle is not known."
            : `Stopped at ${showAngle(angleDeg)}.`,
      };
    }),
  );
  addExamples(command, "stop");
};
