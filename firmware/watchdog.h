#pragma once

void watchdog_init(void);
// Call from the main loop only.
void watchdog_feed(void);
