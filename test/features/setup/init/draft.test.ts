import fc from "fast-check";
import { expect, test } from "vitest";
import { stationFile } from "../../../../src/app/features.js";
import { DeviceError, InputError } from "../../../../src/core/errors.js";
import { draftStationFile } from "../../../../src/features/setup/init/draft.js";
import { type FoundPorts, findPorts } from "../../../../src/features/setup/init/find-ports.js";
import { QUESTIONS } from "../../../../src/features/setup/init/questions.js";
import { parseStationFile } from "../../../support/station-file.js";

const PORTS = [
  { path: "/dev/ttyS0" },
  { path: "/dev/ttyACM0", usbId: "1546:01a7" },
  { path: "/dev/ttyACM1", usbId: "2341:0043" },
  { path: "/dev/ttyACM2", usbId: "04b4:0008" },
];
const drafted = (given, found) => draftStationFile(given, found, stationFile);

const FOUND: FoundPorts = { ports: PORTS };

test("takes each port by its USB id", () => {
  const { config, guessed } = drafted({}, FOUND);
  expect([config.vna?.port, config.board?.port]).toEqual(["/dev/ttyACM2", "/dev/ttyACM1"]);
  expect(guessed).toEqual(["drive.steps_per_turn"]);
  expect(config.profiles).toEqual([{ name: "default", frequencyHz: 475_700 }]);
});

test("prefers a Prologix for the bridge, and marks the choice as a guess", () => {
  const ports = [...PORTS, { path: "/dev/ttyUSB0", usbId: "0403:6001", description: "Prologix" }];
  const { text } = drafted({ meter: "HP 4284A" }, { ports });
  expect(text).toMatch(/^port = "\/dev\/ttyUSB0" +# CHECK THIS GUESS/m);
});

test.each(["10c4:ea60", "0403:6001", "1a86:7523", "067b:2303"])(
  "never assumes a lone %s, which may be a radio's",
  (usbId) => {
    const found = { ports: [{ path: "/dev/ttyUSB0", usbId }] };
    for (const [given, key] of [
      [{}, "drive.port"],
      [{ boardPort: "unset" }, "drive.port"],
      [{ meter: "4285a" }, "gpib.port"],
    ]) {
      const { config, guessed } = drafted(given, found);
      expect([(config.board ?? config.gpib)!.port, guessed]).toEqual([
        "unset",
        expect.arrayContaining([key]),
      ]);
    }
  },
);

test("writes lasting names, for a port that it found and for one that was typed", () => {
  const ports = [
    { path: "/dev/ttyACM0", usbId: "0483:5740", lastingPath: "/dev/serial/by-id/vna" },
    { path: "/dev/ttyUSB0", usbId: "1a86:7523", lastingPath: "/dev/serial/by-path/1.2" },
  ];
  const { config } = drafted({ boardPort: "/dev/ttyUSB0" }, { ports });
  expect([config.vna?.port, config.board?.port]).toEqual(ports.map(({ lastingPath }) => lastingPath));
});

test("with no list of ports it says why, and names none", async () => {
  const said: string[] = [];
  const list = () => Promise.reject(new DeviceError("ports-unlisted", "udevadm is missing"));
  const { config, guessed } = drafted({}, await findPorts({ list }, (line) => said.push(line)));
  expect(said).toEqual(["udevadm is missing"]);
  expect([config.vna?.port, config.board?.port]).toEqual(["auto", "unset"]);
  expect(guessed).toEqual(expect.arrayContaining(["vna.port", "drive.port"]));
});

test.each([
  [{ rotorAddress: "pi:4533" }, { drive: { kind: "rotctld", address: "pi:4533" }, board: undefined }],
  [
    { drive: "rotor", switching: "relay", ptt: "wsjtx" },
    { board: { port: "/dev/ttyACM1" }, interlock: { wsjtx: "127.0.0.1:2237" } },
  ],
  [{ voltmeter: "board" }, { q_meter: { kind: "4342a", channel: 1 }, board: { port: "/dev/ttyACM1" } }],
  [{ voltmeter: "3478a" }, { q_meter: { address: 23 }, gpib: { port: "/dev/ttyACM1" } }],
  [{ method: "series" }, { q_meter: { kind: "vna", method: "series" }, vna: { port: "/dev/ttyACM2" } }],
  [
    { kind: "vna", feedLength: "50'" },
    { feed: { lengthM: 15.24 }, profiles: [] },
  ],
  [{ minInductance: "579 uH" }, { profiles: [{ maxInductanceH: 699e-6 }] }],
  [{ maxInductance: "8 mH" }, { profiles: [{ minInductanceH: 6.627e-3 }] }],
])("the answers %j", (answers, config) => expect(drafted(answers, FOUND).config).toMatchObject(config));

test("a port's name comes back as it was typed, or is refused", () => {
  const unit = fc.constantFrom(..."a1'\"\\ #=[].$&`\t\né\u00a0😀", "  # ");
  let accepted = 0;
  fc.assert(
    fc.property(fc.string({ unit, minLength: 1 }), (vnaPort) => {
      const draft = () => drafted({ vnaPort }, FOUND);
      if (/[\t\n]|^$/.test(vnaPort.trim())) return void expect(draft).toThrow(InputError);
      expect(parseStationFile(draft().text).vna?.port).toBe(vnaPort.trim());
      accepted++;
    }),
    { seed: 8, numRuns: 400 },
  );
  expect(accepted).toBeGreaterThan(150);
});

test("every run of choices leaves defaults that parse, so that no question can be a dead end", () => {
  let files = 0;
  const explore = (given: Record<string, string>, ids: string[]) => {
    const { answers } = drafted(given, { ports: undefined });
    const index = ids.findIndex((id) => QUESTIONS[id].choices && answers[id] !== undefined);
    if (index < 0) return void files++;
    for (const choice of QUESTIONS[ids[index]].choices!)
      explore({ ...given, [ids[index]]: choice }, ids.slice(index + 1));
  };
  explore({}, Object.keys(QUESTIONS));
  // Five drives, counting each kind of feedback. All but three stations have a board, and so a PTT polarity.
  expect(files).toBe(2 * (2 * 4 * 5) - 3 + (3 + 3 + 3) + 1);
});
