/* Pieces of a VCD file that several threads can parse at once. Each is parsed on the guess that it starts
 * with a timestamp, outside any comment, and the guess is tested when the trace takes it in order. */
#pragma once

#include "pipeline/trace/trace.h"

typedef struct VcdPiece VcdPiece;

/* How many bytes are still to be read of a VCD file that can be taken in pieces; otherwise 0. */
uint64_t vcd_bytes_for_pieces(const Trace *trace);

/* Room for one piece at a time. Piece 0 starts where the trace is now, and piece N at the first timestamp
 * that is N steps further. A step is at most half of STREAM_CAPACITY. */
VcdPiece *vcd_piece_create(Trace *trace, size_t step_size, Error *error);
void vcd_piece_free(VcdPiece *piece);

/* Does not touch the trace, so any thread may call it at any time. */
void vcd_piece_parse(VcdPiece *piece, uint64_t number);

/* Moves the trace past its next piece, and gives that piece's changes. If the piece has anything that needs
 * its context, such as a mistake or the end of the file, it returns false: trace_read must read the rest. */
bool vcd_piece_take(VcdPiece *piece, Trace *trace, TraceBatch *batch);
