#include "output/report/frame_files.h"

#include "base/file.h"
#include "base/image.h"
#include "output/report/save.h"

#include <inttypes.h>
#include <limits.h>
#include <pthread.h>
#include <stdlib.h>

#define QUEUE_SIZE 2

struct FrameFiles {
    char *folder;
    Image image;
    Frame partial;
    uint64_t partial_clocks;

    pthread_t writer;
    bool writer_runs;
    pthread_mutex_t lock;
    pthread_cond_t changed;
    Frame queue[QUEUE_SIZE];
    uint64_t added;
    uint64_t written;
    bool closing;
    bool failed;
    Error error;
};

static bool save(FrameFiles *files, const Frame *frame, Error *error) {
    char path[PATH_MAX];
    if (frame->whole)
        format_into(path, sizeof path, "%s/frame-%06" PRId64 ".png", files->folder, frame->index);
    else
        format_into(path, sizeof path, "%s/partial.png", files->folder);
    frame_render(frame, &frame->setting, files->image.rgb);
    return save_picture(path, &files->image, error);
}

static void *write_queue(void *context) {
    FrameFiles *files = context;
    pthread_mutex_lock(&files->lock);
    while (!files->failed && (files->written < files->added || !files->closing)) {
        if (files->written == files->added) {
            pthread_cond_wait(&files->changed, &files->lock);
            continue;
        }
        const Frame *frame = &files->queue[files->written % QUEUE_SIZE];
        pthread_mutex_unlock(&files->lock);
        const bool saved = save(files, frame, &files->error);
        pthread_mutex_lock(&files->lock);
        files->failed = !saved;
        files->written++;
        pthread_cond_signal(&files->changed);
    }
    pthread_mutex_unlock(&files->lock);
    return NULL;
}

static bool prepare(FrameFiles *files, const char *folder, const Panel *panel, Error *error) {
    files->folder = string_copy(folder, error);
    bool ready = files->folder && folder_create(folder, error) &&
                 image_init(&files->image, panel->width, panel->height, error) &&
                 frame_init(&files->partial, panel, error);
    for (size_t i = 0; ready && i < QUEUE_SIZE; i++)
        ready = frame_init(&files->queue[i], panel, error);
    files->writer_runs = ready && pthread_create(&files->writer, NULL, write_queue, files) == 0;
    return ready &&
           (files->writer_runs || FAIL(error, "%s: cannot start a thread to write the frames", folder));
}

FrameFiles *frame_files_open(const char *folder, const Panel *panel, Error *error) {
    FrameFiles *files = allocate(1, sizeof *files, error);
    if (!files)
        return NULL;
    *files = (FrameFiles){.lock = PTHREAD_MUTEX_INITIALIZER, .changed = PTHREAD_COND_INITIALIZER};
    if (prepare(files, folder, panel, error))
        return files;
    frame_files_free(files);
    return NULL;
}

void frame_files_add(FrameFiles *files, const Frame *frame) {
    if (!frame->whole) {
        if (frame_filled_clocks(frame) > files->partial_clocks) {
            files->partial_clocks = frame_filled_clocks(frame);
            frame_copy(&files->partial, frame);
        }
        return;
    }
    pthread_mutex_lock(&files->lock);
    while (files->added - files->written == QUEUE_SIZE && !files->failed)
        pthread_cond_wait(&files->changed, &files->lock);
    if (!files->failed)
        frame_copy(&files->queue[files->added++ % QUEUE_SIZE], frame);
    pthread_cond_signal(&files->changed);
    pthread_mutex_unlock(&files->lock);
}

bool frame_files_ok(FrameFiles *files, Error *error) {
    pthread_mutex_lock(&files->lock);
    const bool failed = files->failed;
    pthread_mutex_unlock(&files->lock);
    if (failed)
        *error = files->error;
    return !failed;
}

static void stop_writer(FrameFiles *files) {
    if (!files->writer_runs)
        return;
    pthread_mutex_lock(&files->lock);
    files->closing = true;
    pthread_cond_signal(&files->changed);
    pthread_mutex_unlock(&files->lock);
    pthread_join(files->writer, NULL);
    files->writer_runs = false;
}

bool frame_files_finish(FrameFiles *files, Text *summary, Error *error) {
    stop_writer(files);
    if (!frame_files_ok(files, error))
        return false;
    if (files->added > 0)
        text_printf(summary, "wrote %" PRIu64 " frame%s to %s", files->added, files->added == 1 ? "" : "s",
                    files->folder);
    else if (files->partial_clocks > 0)
        text_printf(summary, "no frame is whole; what there is of a picture is in %s/partial.png",
                    files->folder);
    else
        text_printf(summary, "there is no picture to write to %s", files->folder);
    return files->added > 0 || files->partial_clocks == 0 || save(files, &files->partial, error);
}

void frame_files_free(FrameFiles *files) {
    if (!files)
        return;
    stop_writer(files);
    for (size_t i = 0; i < QUEUE_SIZE; i++)
        frame_free(&files->queue[i]);
    frame_free(&files->partial);
    image_free(&files->image);
    free(files->folder);
    free(files);
}
