#pragma once
#include <stdbool.h>

void ptt_init(void);
void ptt_set_active_high(bool active_high);
// Also true for a pulse that has ended before the main loop has seen it.
bool ptt_is_keyed(void);
