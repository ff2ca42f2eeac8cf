// The station's own sections, with example values. Devices and features bring theirs.
// `template.ts` fills in some and comments out the rest.

export const TOP = `
frequency = "475.7 kHz"            # the operating frequency
`;

export const VNA = `
[vna]
port = "auto"                      # a serial port, "tcp://host:port" or "auto"
switching = "manual"               # "manual": you connect the VNA. "relay": the board does
averages = 1                       # more against noise; each costs a sweep's time
`;

export const FEED = `
[feedline]                         # the coax from the VNA to the antenna
length = "30 m"
velocity_factor = 0.66

[transformer]                      # the matching transformer or tap
impedance_ratio = 2.25             # feedline side over antenna side; or turns_ratio = "3:2"
`;

/** It goes on from `FEED`, within its last section. */
export const TAPS = `taps = ["33 ohm", "24 ohm"]        # in place of the ratio: up to four, each matched to 50 ohms
switching = "relay"                # on D6 and D7, at rest on the first tap; or "manual"
`;

export const VARIOMETER = `
[variometer]                       # optional: a first guess at all the series inductance
max_inductance = "699 uH"          # at 0 degrees
min_inductance = "579 uH"          # at 180 degrees

[profiles.2200m]                   # another band or tap
frequency = "137.5 kHz"
max_inductance = "8.2 mH"
min_inductance = "7.4 mH"
`;

export const BOARD = `
[board]                            # the Arduino, for the relay, PTT and sensors
port = "/dev/ttyUSB0"              # not needed with a stepper: it is the same board
ptt_active = "low"                 # D2 while transmitting. "high" fails safe, but needs D2 wired
`;

export const INTERLOCK = `
[interlock]                        # automatic retuning needs the relay and at least one of these
ptt_pin = true                     # PTT is wired to the board's D2
wsjtx = "127.0.0.1:2237"           # WSJT-X's UDP server
rigctld = "127.0.0.1:4532"         # Hamlib's rigctld
`;

export const GPIB = `
[gpib]
port = "unset"                     # a Prologix GPIB-USB or an AR488
`;

export const SENSORS = `
[sensors]                          # on the board
wetness_channel = 0                # A0
sht31 = true                       # temperature and humidity
`;
