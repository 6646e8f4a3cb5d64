/* gzip, xz and zstd as filters. Files that were joined with cat are read as one. */
#include "pipeline/trace/input/filters.h"

#include <inttypes.h>
#include <lzma.h>
#include <stdlib.h>
#include <zstd.h>
#include <zstd_errors.h>
#define ZLIB_CONST
#include <zlib.h>

#define LAYER_LIMIT 4
#define WINDOW_BITS_LIMIT 27 /* 128 MiB, which covers xz -9 and zstd --long. */
#define GZIP_WINDOW_BITS (16 + MAX_WBITS)
#define GZIP_TRIAL_SIZE 512

typedef struct Unpacker Unpacker;

typedef struct {
    const char *name;
    const char *signature;
    size_t signature_size;
    bool (*start)(Unpacker *unpacker);
    /* Moves bytes from the source's buffer to the output. Returns what is wrong with them, or NULL. */
    const char *(*step)(Unpacker *unpacker, Stream *source, void *bytes, size_t size, size_t *count);
} Codec;

struct Unpacker {
    const Codec *codec;
    bool complete; /* The input may end here. */
    z_stream gzip;
    lzma_stream xz;
    ZSTD_DCtx *zstd;
};

static const char no_memory[] = OUT_OF_MEMORY;
static const char too_large[] = "it needs a window of more than the limit of 128 MiB";

static bool start_gzip(Unpacker *unpacker) {
    return inflateInit2(&unpacker->gzip, GZIP_WINDOW_BITS) == Z_OK;
}

static const char *step_gzip(Unpacker *unpacker, Stream *source, void *bytes, size_t size, size_t *count) {
    z_stream *gzip = &unpacker->gzip;
    if (unpacker->complete) {
        while (source->next < source->end && *source->next == '\0') /* Block devices and tar pad. */
            source->next++;
        if (stream_buffered(source) == 0)
            return NULL;
        inflateReset(gzip);
    }
    gzip->next_in = (const Bytef *)source->next;
    gzip->avail_in = (uInt)stream_buffered(source);
    gzip->next_out = bytes;
    gzip->avail_out = (uInt)MIN(size, STREAM_CAPACITY);
    const int status = inflate(gzip, Z_NO_FLUSH);
    source->next = (const char *)gzip->next_in;
    *count = (size_t)(gzip->next_out - (Bytef *)bytes);
    unpacker->complete = status == Z_STREAM_END;
    if (status == Z_OK || status == Z_STREAM_END || status == Z_BUF_ERROR)
        return NULL;
    if (status == Z_MEM_ERROR)
        return no_memory;
    return gzip->msg ? gzip->msg : zError(status);
}

static bool start_xz(Unpacker *unpacker) {
    const uint64_t memory_limit = (UINT64_C(1) << WINDOW_BITS_LIMIT) + STREAM_CAPACITY;
    return lzma_stream_decoder(&unpacker->xz, memory_limit, LZMA_CONCATENATED) == LZMA_OK;
}

static const char *step_xz(Unpacker *unpacker, Stream *source, void *bytes, size_t size, size_t *count) {
    lzma_stream *xz = &unpacker->xz;
    if (unpacker->complete)
        return NULL;
    xz->next_in = (const uint8_t *)source->next;
    xz->avail_in = stream_buffered(source);
    xz->next_out = bytes;
    xz->avail_out = size;
    const lzma_ret status = lzma_code(xz, source->ended ? LZMA_FINISH : LZMA_RUN);
    source->next = (const char *)xz->next_in;
    *count = size - xz->avail_out;
    unpacker->complete = status == LZMA_STREAM_END;
    if (status == LZMA_OK || status == LZMA_STREAM_END || status == LZMA_BUF_ERROR)
        return NULL;
    if (status == LZMA_MEM_ERROR)
        return no_memory;
    return status == LZMA_MEMLIMIT_ERROR ? too_large : "the data is corrupt";
}

static bool start_zstd(Unpacker *unpacker) {
    unpacker->zstd = ZSTD_createDCtx();
    return unpacker->zstd &&
           !ZSTD_isError(ZSTD_DCtx_setParameter(unpacker->zstd, ZSTD_d_windowLogMax, WINDOW_BITS_LIMIT));
}

static const char *step_zstd(Unpacker *unpacker, Stream *source, void *bytes, size_t size, size_t *count) {
    if (unpacker->complete && stream_buffered(source) == 0)
        return NULL;
    ZSTD_inBuffer input = {source->next, stream_buffered(source), 0};
    ZSTD_outBuffer output = {bytes, size, 0};
    const size_t status = ZSTD_decompressStream(unpacker->zstd, &output, &input);
    source->next += input.pos;
    *count = output.pos;
    unpacker->complete = status == 0;
    if (ZSTD_getErrorCode(status) == ZSTD_error_frameParameter_windowTooLarge)
        return too_large;
    return ZSTD_isError(status) ? ZSTD_getErrorName(status) : NULL;
}

static const Codec codecs[] = {
    {"gzip", "\x1F\x8B\x08", 3, start_gzip, step_gzip},
    {"xz", "\xFD\x37zX", 4, start_xz, step_xz},
    {"zstd", "\x28\xB5\x2F\xFD", 4, start_zstd, step_zstd},
    {"zstd", "\x50\x2A\x4D\x18", 4, start_zstd, step_zstd}, /* pzstd starts with a skippable frame. */
};

static bool read_unpacked(Stream *stream, void *bytes, size_t size, size_t *count, Error *error) {
    Unpacker *unpacker = stream->state;
    Stream *source = stream->source;
    for (*count = 0;;) {
        const char *fault = unpacker->codec->step(unpacker, source, bytes, size, count);
        if (fault)
            return FAIL(error, "%s: byte %" PRIu64 ": cannot unpack the %s data: %s", stream->name,
                        source->read_bytes - stream_buffered(source), unpacker->codec->name, fault);
        if (*count > 0)
            return true;
        if (stream_buffered(source) > 0)
            continue;
        if (source->ended)
            break;
        if (!stream_fill(source, error))
            return false;
    }
    if (unpacker->complete || stream_was_stopped(stream))
        return true;
    return FAIL(error,
                "%s: byte %" PRIu64 ": the %s data is cut short; to judge what is there, unpack it first",
                stream->name, source->read_bytes, unpacker->codec->name);
}

static void close_unpacker(void *state) {
    Unpacker *unpacker = state;
    inflateEnd(&unpacker->gzip);
    lzma_end(&unpacker->xz);
    ZSTD_freeDCtx(unpacker->zstd);
    free(unpacker);
}

static Stream *add_layer(Stream *source, const Codec *codec, Error *error) {
    static const StreamBackend backend = {read_unpacked, close_unpacker};
    Unpacker *unpacker = allocate(1, sizeof *unpacker, error);
    if (!unpacker) {
        stream_close(source);
        return NULL;
    }
    unpacker->codec = codec;
    Stream *stream = stream_create(source->name, &backend, unpacker, source, error);
    if (!stream || codec->start(unpacker))
        return stream;
    stream_close(stream);
    error_set(error, OUT_OF_MEMORY);
    return NULL;
}

/* gzip's signature is also a pixel of a raw stream. The other signatures set bits that no raw word has. */
static bool try_gzip(const Stream *stream, bool *unpacks, Error *error) {
    Stream trial = *stream;
    trial.end = trial.next + MIN(stream_buffered(stream), GZIP_TRIAL_SIZE);
    Unpacker unpacker = {0};
    char bytes[STREAM_CAPACITY / 64];
    size_t count = 0;
    const char *fault =
        start_gzip(&unpacker) ? step_gzip(&unpacker, &trial, bytes, sizeof bytes, &count) : no_memory;
    inflateEnd(&unpacker.gzip);
    *unpacks = !fault && (count > 0 || unpacker.complete);
    return fault != no_memory || FAIL_MEMORY(error);
}

static bool find_codec(Stream *stream, bool raw, const Codec **codec, Error *error) {
    *codec = NULL;
    if (!stream_peek(stream, 4, error))
        return false;
    for (size_t i = 0; i < COUNT_OF(codecs); i++) {
        if (stream_starts_with(stream, codecs[i].signature, codecs[i].signature_size))
            *codec = &codecs[i];
    }
    if (!raw || !*codec || (*codec)->start != start_gzip)
        return true;
    bool unpacks;
    if (!stream_peek(stream, GZIP_TRIAL_SIZE, error) || !try_gzip(stream, &unpacks, error))
        return false;
    *codec = unpacks ? *codec : NULL;
    return true;
}

Stream *stream_unpack(Stream *stream, bool raw, Error *error) {
    const Codec *codec;
    for (int layers = 0; stream && find_codec(stream, raw, &codec, error); layers++) {
        if (!codec)
            return stream;
        if (layers == LAYER_LIMIT) {
            error_set(error, "%s: compressed more than the limit of %d times over", stream->name,
                      LAYER_LIMIT);
            break;
        }
        stream = add_layer(stream, codec, error);
    }
    stream_close(stream);
    return NULL;
}
