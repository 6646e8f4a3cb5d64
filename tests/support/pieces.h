/* Holds the reading of a VCD file in pieces to the reading of it whole. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    bool is_same; /* The changes, the end and the warnings; or else the error. */
    size_t taken_count;
} PieceComparison;

PieceComparison compare_pieces(const char *path, size_t step_size);
