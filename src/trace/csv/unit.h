/* Units in a table's header. */
#pragma once

#include "trace/csv/tokenizer.h"

/* Parts "Time [ns]", "time_ns" or "t/ns", and returns the name. `unit` is empty if the name is one word. */
CsvText csv_split_unit(CsvText name, CsvText *unit);

/* A cell of a row of units, without any brackets. */
CsvText csv_bare_unit(CsvText cell);

/* The size of a unit, or 0 if it is not one of that kind. */
double csv_unit_ps(CsvText unit);
double csv_unit_volts(CsvText unit);
