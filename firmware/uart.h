#pragma once
#include <stdbool.h>
#include <stdint.h>

void uart_init(void);
bool uart_has_input(void);
uint8_t uart_read(void);
// Queues the whole message or, if there is no room, none of it. Never waits.
bool uart_send(const uint8_t *message, uint8_t length);
bool uart_is_idle(void);
