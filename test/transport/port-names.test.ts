import { mkdirSync, realpathSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { portNamed, withLastingNames } from "../../src/transport/port-names.js";
import { scratchFolder } from "../support/scratch.js";

test("a port is named by its id only where no other device could share that", async () => {
  const folder = realpathSync(scratchFolder());
  for (const kind of ["by-id", "by-path"]) mkdirSync(join(folder, kind));
  const ports = [
    { pnpId: "usb-Arduino_7543-if00", serialNumber: "7543" },
    { pnpId: "usb-1a86_USB_Serial-if00-port0" },
    { pnpId: "usb-Silicon_Labs_CP2102_0001-if00-port0", serialNumber: "0001" },
    { pnpId: "usb-FTDI_A50285BI-if00-port0", serialNumber: "A50285BI" },
    { pnpId: "usb-FTDI_A50285BI-if00-port0", serialNumber: "A50285BI" },
  ].map((port, index) => ({ ...port, path: join(folder, `tty${index}`) }));
  ports.forEach(({ path, pnpId }, index) => {
    writeFileSync(path, "");
    symlinkSync(path, join(folder, "by-path", `usb-0:1.${index}`));
    if (index < 4) symlinkSync(path, join(folder, "by-id", pnpId));
  });
  const named = await withLastingNames([...ports, { path: "COM3" }], folder);
  expect(named.map(({ lastingPath }) => lastingPath?.slice(folder.length + 1))).toEqual([
    "by-id/usb-Arduino_7543-if00",
    ...[1, 2, 3, 4].map((socket) => `by-path/usb-0:1.${socket}`),
    undefined,
  ]);
  expect(portNamed(join(folder, "by-id", ports[1].pnpId), named)).toBe(named[1]);
});
