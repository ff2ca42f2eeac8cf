// Firmata's handshake.
#pragma once

void identity_send_version(void);
void identity_send_firmware(void);
void identity_send_capabilities(void);
void identity_send_analog_mapping(void);
