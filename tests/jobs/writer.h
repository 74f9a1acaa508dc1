#pragma once

/* Adds the tests of the container writer, on which the demo rests. */
void add_writer_tests (void);
