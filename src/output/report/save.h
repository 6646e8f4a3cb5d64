/* Every file that vpanel writes, but a generated trace, is saved here, so that none replaces a capture. */
#pragma once

#include "base/image.h"
#include "base/text.h"

/* Finds out, without changing anything, whether saving would be allowed and could start. */
bool save_check(const char *path, Error *error);

/* As file_write_text and image_save. */
bool save_text(const char *path, const Text *text, Error *error);
bool save_picture(const char *path, const Image *image, Error *error);
