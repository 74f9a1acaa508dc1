#pragma once

#include <stdint.h>

/* The linker sends the product's calls to the file system through here. While the guard is up, one
 * on the main thread ends the test. */
void disk_guard_set (int up);

/* How many calls other threads have made. */
uint32_t disk_guard_calls (void);
