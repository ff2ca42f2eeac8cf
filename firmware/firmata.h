// Splits the bytes from the host into Firmata messages and hands each to its owner.
#pragma once
#include <stdint.h>

void firmata_receive(uint8_t byte);
