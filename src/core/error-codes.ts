// Every code that variobench's own errors carry, so that a mistyped one does not compile. Programs rely on them:
// add to them, and rename none.

/** What a code says about the right response to it. */
export type ErrorTrait =
  /** No fault: the work may not go on at present. */
  | "notNow"
  /** Of the reasons for "not now", one that a person should hear of. */
  | "worthReporting"
  /** Another try could only do harm, or fail in the same way. */
  | "lasting"
  /** Ice or a knock can cause it once. It loses the shaft's position, so the next tune begins by homing. */
  | "mendedByHoming"
  /** It says nothing of the antenna. */
  | "lostLink"
  /** The device gave no answer in time. */
  | "silence"
  /** After 2 s of silence the firmware halts the motor and drops the relay, whether or not the link then comes back. */
  | "endedByFirmware"
  /** The port's lines are as they were. Not so for a busy port, which is opened before its lock is found. */
  | "neverOpened"
  /** The port opened, but what is there did not answer as it should. */
  | "wrongAnswer";

export const ERROR_TRAITS = {
  "board-silent": ["lostLink"],
  "bridge-silent": ["silence", "wrongAnswer"],
  busy: ["notNow"],
  disconnected: ["lostLink"],
  "feedback-lost": ["lasting"],
  "home-not-found": ["lasting"],
  "host-silent": ["lostLink", "endedByFirmware"],
  "interlock-unknown": ["notNow", "worthReporting"],
  "limit-switch": ["mendedByHoming"],
  "limit-wiring": ["lasting"],
  "no-firmware": ["wrongAnswer"],
  "no-gap": ["notNow", "worthReporting"],
  "not-a-vna": ["wrongAnswer"],
  "port-denied": ["neverOpened"],
  "port-not-found": ["lostLink", "neverOpened"],
  "position-lost": ["mendedByHoming"],
  "relay-dropped": ["notNow", "worthReporting", "endedByFirmware"],
  "relay-released": ["endedByFirmware"],
  slipped: ["mendedByHoming"],
  stalled: ["mendedByHoming"],
  stopped: ["notNow"],
  timeout: ["lostLink", "silence", "wrongAnswer"],
  transmitting: ["notNow"],
  "wrong-device": ["wrongAnswer"],
  "wrong-firmware": ["wrongAnswer"],
  "wrong-way": ["lasting"],
} satisfies Record<string, ErrorTrait[]>;

// prettier-ignore
type CodeWithoutTraits =
  | "alert-refused" | "alert-undelivered" | "auto-refused" | "bad-address" | "bad-calibration"
  | "bad-capacitor-q" | "bad-channel" | "bad-file" | "bad-message" | "bad-model-input" | "bad-name"
  | "bad-nec-file" | "bad-params" | "bad-quantity" | "bad-reference" | "bad-reply" | "bad-resonances"
  | "bad-station-file" | "bad-sweep" | "bad-time" | "board-reset" | "calibration-incomplete"
  | "calibration-not-begun" | "calibration-off" | "cannot-flash-over-tcp" | "cannot-listen"
  | "device-refused" | "feedback-still" | "field-record-full" | "file-exists" | "file-not-found"
  | "file-too-large" | "file-unreadable" | "file-unwritable" | "flash-failed" | "foreign-rf"
  | "gearing-unproven" | "head-clipped" | "head-detector" | "head-too-weak" | "http-port-busy"
  | "input-ended" | "internal" | "learn-failed" | "link-lost" | "logbook-busy" | "logbook-damaged"
  | "logbook-failed" | "logbook-full" | "logbook-too-new" | "logbook-unavailable" | "meter-absent"
  | "meter-fault" | "meter-garbled" | "meter-no-signal" | "meter-overload" | "meter-refused" | "move-refused"
  | "name-taken" | "nec-failed" | "nec-not-installed" | "nec-timeout" | "no-answer" | "no-avrdude"
  | "no-bootloader" | "no-calibration" | "no-coil" | "no-field-record" | "no-field-sweep" | "no-frequency"
  | "no-home-switch" | "no-logbook" | "no-port" | "no-q-log" | "no-readings" | "no-resonance" | "no-rf"
  | "no-station-file" | "no-transmission" | "noisy-line" | "noisy-switch" | "not-configured" | "not-serving"
  | "not-simulated" | "outside-limits" | "port-busy" | "port-failed" | "port-given-up" | "ports-unlisted"
  | "position-unsaved" | "q-unresolved" | "rate-limited" | "relay-stuck" | "resistor-still-in"
  | "resonance-lost" | "result-too-large" | "rf-on-pin" | "scale-not-begun" | "scale-refused"
  | "scale-resistor" | "sensor-garbled" | "sensor-missing" | "sensor-stuck" | "sensor-uncalibrated"
  | "sensor-unchanged" | "server-full" | "server-gone" | "server-unreachable" | "setting-refused"
  | "standards-alike" | "stop-failed" | "store-damaged" | "store-too-new" | "sweep-refused" | "tap-stuck"
  | "token-needed" | "too-few-points" | "too-noisy" | "too-slow" | "tracking-refused" | "tripped"
  | "unknown-coil" | "unknown-hold" | "unknown-operation" | "unsettled" | "usage" | "vna-changed"
  | "vna-not-found" | "worse-match" | "wrong-gearing";

// prettier-ignore
type NodeCode =
  | "EADDRINUSE" | "ECONNREFUSED" | "EDQUOT" | "EEXIST" | "EISDIR" | "ENOENT" | "ENOSPC" | "ENOTDIR" | "EPERM"
  | "ERR_BUFFER_TOO_LARGE" | "ERR_WORKER_OUT_OF_MEMORY";

export type ErrorCode = keyof typeof ERROR_TRAITS | CodeWithoutTraits;

/** Ours, and those of Node's that are asked for. An error from outside may have any other. */
export type AnyErrorCode = ErrorCode | NodeCode;
