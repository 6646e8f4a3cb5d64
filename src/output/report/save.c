#include "output/report/save.h"

#include "base/file.h"
#include "output/report/sniff.h"

static bool spares_traces(const char *path, Error *error) {
    FileKind kind = FILE_NO_TRACE;
    if (!file_is_standard_output(path) && !sniff_file(path, &kind, error))
        return false;
    return kind == FILE_NO_TRACE ||
           FAIL(error, "%s %s, so it is not replaced; name another file to write, or delete this one", path,
                kind == FILE_TRACE ? "holds a trace" : "holds binary data, which may be a trace");
}

bool save_check(const char *path, Error *error) {
    return spares_traces(path, error) && file_can_be_written(path, error);
}

bool save_text(const char *path, const Text *text, Error *error) {
    return spares_traces(path, error) && file_write_text(path, text, error);
}

bool save_picture(const char *path, const Image *image, Error *error) {
    return spares_traces(path, error) && image_save(image, path, error);
}
