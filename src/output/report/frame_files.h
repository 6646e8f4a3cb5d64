/* Writes each whole frame as FOLDER/frame-000000.png, on a thread of its own.
 * If no frame is whole, the fullest picture that there was becomes FOLDER/partial.png. */
#pragma once

#include "pipeline/raster/frame.h"

typedef struct FrameFiles FrameFiles;

/* Creates the folder. The panel must outlive the result. */
FrameFiles *frame_files_open(const char *folder, const Panel *panel, Error *error);

/* Copies the frame. It waits while the writer is behind. */
void frame_files_add(FrameFiles *files, const Frame *frame);

/* Whether every write so far has succeeded. */
bool frame_files_ok(FrameFiles *files, Error *error);

/* Waits until all is written, and adds a sentence about it to `summary`. */
bool frame_files_finish(FrameFiles *files, Text *summary, Error *error);

void frame_files_free(FrameFiles *files);
