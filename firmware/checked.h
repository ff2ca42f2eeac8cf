// Our own messages, with a sequence number and a CRC. Only they arm anything or count as the host's voice.
#pragma once
#include <stdbool.h>
#include <stdint.h>

// `message` begins at the sysex ID.
void checked_receive(const uint8_t *message, uint8_t length);
void checked_report_changes(void);
// Call on each tick. True once in every 2 s without a checked command.
bool checked_host_fell_silent(void);
