/* Units in a table's header and cells. */
#pragma once

#include "pipeline/trace/csv/tokenizer.h"

/* Parts "Time [ns]", "time_ns", "t/ns" or "timeNs", and returns the name. `unit` is empty if the name is one
 * word. */
CsvText csv_split_unit(CsvText name, CsvText *unit);

/* A cell of a row of units, without any brackets. */
CsvText csv_bare_unit(CsvText cell);

/* Parts a cell such as "4 ms" or "3.3V", and returns the number. */
CsvText csv_split_quantity(CsvText cell, CsvText *unit);

/* The size of a unit, or 0 if it is not one of that kind. "in ms" and "Unit: mV" are units too. */
double csv_unit_ps(CsvText unit);
double csv_unit_volts(CsvText unit);
