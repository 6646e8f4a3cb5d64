/* Reading and unpacking parts of an FST file, with every declared size checked first. */
#include "pipeline/trace/bytes.h"
#include "pipeline/trace/fst/fastlz.h"
#include "pipeline/trace/fst/fst.h"

#include <inttypes.h>
#include <lz4.h>
#include <stdlib.h>
#include <unistd.h>
#define ZLIB_CONST
#include <zlib.h>

#define VARINT_SIZE_LIMIT 10
#define PACKING_RATIO_LIMIT 1040 /* Deflate's; the others pack less. */
#define ZLIB_OR_GZIP_BITS (32 + MAX_WBITS)

void fst_set_damage(const FstFile *fst, uint64_t offset, const char *cause, Error *error) {
    error_set(error, "%s: byte %" PRIu64 ": the FST file is damaged: %s", fst->file->name, offset, cause);
}

bool fst_read(const FstFile *fst, FstPart part, void *bytes, Error *error) {
    for (uint64_t done = 0; done < part.size;) {
        const ssize_t got = pread(fst->file->descriptor, (char *)bytes + done, (size_t)(part.size - done),
                                  (off_t)(part.offset + done));
        if (got < 0)
            return FAIL_ERRNO(error, fst->file->name, "read");
        if (got == 0)
            return FST_DAMAGED(fst, part.offset + done, "it is cut short", error);
        done += (uint64_t)got;
    }
    return true;
}

bool fst_take_numbers(const FstFile *fst, FstPart *part, uint64_t *numbers, size_t count, Error *error) {
    const size_t size = count * sizeof *numbers;
    if (part->size < size)
        return FST_DAMAGED(fst, part->offset, "a block is too short", error);
    if (!fst_read(fst, (FstPart){part->offset, size}, numbers, error))
        return false;
    for (size_t i = 0; i < count; i++)
        numbers[i] = load_be64(&numbers[i]);
    *part = (FstPart){part->offset + size, part->size - size};
    return true;
}

bool fst_take_varints(const FstFile *fst, FstPart *part, uint64_t *numbers, size_t count, Error *error) {
    for (size_t i = 0; i < count; i++) {
        uint8_t buffer[VARINT_SIZE_LIMIT];
        const size_t size = (size_t)MIN(part->size, sizeof buffer);
        if (!fst_read(fst, (FstPart){part->offset, size}, buffer, error))
            return false;
        FstBytes bytes = {buffer, buffer + size, false};
        numbers[i] = fst_take_varint(&bytes);
        if (bytes.overrun)
            return FST_DAMAGED(fst, part->offset, "a block is too short", error);
        part->offset += (uint64_t)(bytes.at - buffer);
        part->size -= (uint64_t)(bytes.at - buffer);
    }
    return true;
}

void *fst_allocate(FstFile *fst, uint64_t size, Error *error) {
    if (size >= ((uint64_t)FST_MEMORY_LIMIT_MIB << 20) - fst->unpacked_bytes) {
        error_set(error,
                  "%s: a block unpacks to more than the limit of %d MiB; dump fewer signals, or dump VCD",
                  fst->file->name, FST_MEMORY_LIMIT_MIB);
        return NULL;
    }
    fst->unpacked_bytes += size;
    return allocate((size_t)size + 1, 1, error);
}

static int inflate_whole(const uint8_t *packed, size_t packed_size, uint8_t *bytes, size_t size) {
    z_stream stream = {
        .next_in = packed, .avail_in = (uInt)packed_size, .next_out = bytes, .avail_out = (uInt)size};
    int status = inflateInit2(&stream, ZLIB_OR_GZIP_BITS);
    if (status == Z_OK)
        status = inflate(&stream, Z_FINISH);
    inflateEnd(&stream);
    if (status == Z_STREAM_END && stream.avail_out == 0)
        return Z_OK;
    return status == Z_MEM_ERROR ? Z_MEM_ERROR : Z_DATA_ERROR;
}

/* Whatever the packing, the result is one of zlib's codes. */
static int unpack(FstPacking packing, const uint8_t *packed, size_t packed_size, uint8_t *bytes,
                  size_t size) {
    if (packing == FST_LZ4) {
        const int count =
            LZ4_decompress_safe((const char *)packed, (char *)bytes, (int)packed_size, (int)size);
        return count == (int)size ? Z_OK : Z_DATA_ERROR;
    }
    if (packing == FST_FASTLZ)
        return fastlz_unpack(packed, packed_size, bytes, size) ? Z_OK : Z_DATA_ERROR;
    const int status = packing == FST_ZLIB ? inflate_whole(packed, packed_size, bytes, size) : Z_DATA_ERROR;
    if (status != Z_DATA_ERROR || packed_size != size)
        return status;
    memcpy(bytes, packed, size);
    return Z_OK;
}

uint8_t *fst_unpack_bytes(FstFile *fst, const uint8_t *packed, FstPart part, FstPacking packing,
                          uint64_t size, Error *error) {
    if (size / PACKING_RATIO_LIMIT > part.size) {
        fst_set_damage(fst, part.offset, "it declares more data than it can hold", error);
        return NULL;
    }
    uint8_t *bytes = fst_allocate(fst, size, error);
    const int status = bytes ? unpack(packing, packed, (size_t)part.size, bytes, (size_t)size) : Z_OK;
    if (status == Z_OK)
        return bytes;
    free(bytes);
    if (status == Z_MEM_ERROR)
        error_set(error, OUT_OF_MEMORY);
    else
        fst_set_damage(fst, part.offset, "its data cannot be unpacked", error);
    return NULL;
}

uint8_t *fst_unpack(FstFile *fst, FstPart part, FstPacking packing, uint64_t size, Error *error) {
    uint8_t *packed = fst_allocate(fst, part.size, error);
    if (!packed)
        return NULL;
    uint8_t *bytes =
        fst_read(fst, part, packed, error) ? fst_unpack_bytes(fst, packed, part, packing, size, error) : NULL;
    fst->unpacked_bytes -= part.size;
    free(packed);
    return bytes;
}
