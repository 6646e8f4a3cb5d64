/* A block of values. From the front: three numbers, the first values, the packing and each signal's changes.
 * From the back: the table of times, and the table of where each signal's changes are. */
#include "pipeline/trace/fst/fst.h"

#include <stdlib.h>

typedef struct {
    FstPart packed;
    uint64_t size;
    uint64_t handle_count; /* A writer may declare more signals after the first values. */
} FirstValues;

typedef struct {
    FstFile *fst;
    FstPart changes; /* From the packing byte, which positions count from. */
    size_t index;    /* Of the next handle. */
    uint64_t position;
    FstHandle *previous; /* The last handle that has changes of its own. */
    uint64_t last_alias;
} Positions;

/* Takes `size` bytes off the back of `whole`. */
static bool take_back(const FstFile *fst, FstPart *whole, uint64_t size, FstPart *part, Error *error) {
    if (size > whole->size)
        return FST_DAMAGED(fst, whole->offset, "a table is larger than its block", error);
    whole->size -= size;
    *part = (FstPart){whole->offset + whole->size, size};
    return true;
}

static bool take_first_values(const FstFile *fst, FstPart *rest, FirstValues *values, Error *error) {
    uint64_t numbers[3];
    if (!fst_take_numbers(fst, rest, numbers, 3, error) || !fst_take_varints(fst, rest, numbers, 3, error))
        return false;
    if (numbers[1] > rest->size)
        return FST_DAMAGED(fst, rest->offset, "a table is larger than its block", error);
    *values = (FirstValues){{rest->offset, numbers[1]}, numbers[0], numbers[2]};
    *rest = (FstPart){rest->offset + numbers[1], rest->size - numbers[1]};
    return true;
}

uint8_t *fst_load_first_values(FstFile *fst, size_t *handle_count, Error *error) {
    FstPart rest = fst->block.body;
    FirstValues values;
    if (!take_first_values(fst, &rest, &values, error))
        return NULL;
    uint64_t needed = 0;
    *handle_count = (size_t)MIN(values.handle_count, fst->handle_count);
    for (size_t i = 0; i < *handle_count; i++)
        needed += fst_value_size(&fst->handles[i]);
    if (values.size == needed)
        return fst_unpack(fst, values.packed, FST_ZLIB, values.size, error);
    fst_set_damage(fst, values.packed.offset, "the first values do not match the signals", error);
    return NULL;
}

static bool load_times(FstFile *fst, FstPart *rest, Error *error) {
    uint64_t numbers[3]; /* The unpacked size, the packed size and the count. */
    FstPart part;
    if (!take_back(fst, rest, sizeof numbers, &part, error) ||
        !fst_take_numbers(fst, &part, numbers, 3, error) || !take_back(fst, rest, numbers[1], &part, error))
        return false;
    if (numbers[2] > numbers[0])
        return FST_DAMAGED(fst, part.offset, "it declares more times than it holds", error);
    fst->time_table = fst_unpack(fst, part, FST_ZLIB, numbers[0], error);
    if (!fst->time_table)
        return false;
    fst->time_steps = (FstBytes){fst->time_table, fst->time_table + numbers[0], false};
    fst->time_count = numbers[2];
    fst->first_handles = fst_allocate(fst, fst->time_count * sizeof *fst->first_handles, error);
    return fst->first_handles != NULL;
}

static FstHandle *take_handle(Positions *positions) {
    FstFile *fst = positions->fst;
    fst->changed[fst->changed_count++] = (uint32_t)positions->index;
    return &fst->handles[positions->index++];
}

static bool add_position(Positions *positions, uint64_t step) {
    if (step == 0 || step >= positions->changes.size - positions->position)
        return false;
    if (positions->previous)
        positions->previous->packed.size = step;
    positions->position += step;
    positions->previous = take_handle(positions);
    positions->previous->packed = (FstPart){positions->changes.offset + positions->position,
                                            positions->changes.size - positions->position};
    return true;
}

static bool add_alias(Positions *positions, uint64_t alias) {
    if (alias == 0 || alias > positions->index)
        return false;
    FstHandle *handles = positions->fst->handles;
    take_handle(positions)->alias = handles[alias - 1].alias ? handles[alias - 1].alias : (uint32_t)alias;
    positions->last_alias = alias;
    return true;
}

static bool read_position(Positions *positions, FstBytes *bytes) {
    const uint8_t *start = bytes->at;
    const uint64_t code = fst_take_varint(bytes);
    const bool is_signed = positions->fst->block.type == FST_VALUES_SIGNED_ALIASES;
    const size_t left = positions->fst->handle_count - positions->index;
    if (bytes->overrun || left == 0)
        return false;
    if (code == 0 && !is_signed)
        return add_alias(positions, fst_take_varint(bytes));
    if (code % 2 == 0) {
        positions->index += (size_t)MIN(code / 2, left);
        return code / 2 <= left;
    }
    const unsigned bit_count = 7 * (unsigned)(bytes->at - start);
    if (is_signed && bit_count < 64 && code >> (bit_count - 1)) /* Negative, in two's complement. */
        return add_alias(positions, ((UINT64_C(1) << bit_count) - code + 1) / 2);
    return is_signed && code == 1 ? add_alias(positions, positions->last_alias)
                                  : add_position(positions, code / 2);
}

static bool load_positions(FstFile *fst, FstPart *rest, Error *error) {
    uint64_t size;
    FstPart part;
    if (!take_back(fst, rest, sizeof size, &part, error) || !fst_take_numbers(fst, &part, &size, 1, error) ||
        !take_back(fst, rest, size, &part, error))
        return false;
    fst->changed = allocate((size_t)MIN(size, fst->handle_count), sizeof *fst->changed, error);
    uint8_t *table = fst->changed ? fst_unpack(fst, part, FST_STORED, size, error) : NULL;
    if (!table)
        return false;
    Positions positions = {.fst = fst, .changes = *rest};
    FstBytes bytes = {table, table + size, false};
    bool sound = true;
    while (sound && bytes.at < bytes.end)
        sound = read_position(&positions, &bytes);
    free(table);
    return sound || FST_DAMAGED(fst, part.offset, "its table of positions is malformed", error);
}

static bool load_changes(FstFile *fst, FstHandle *handle, FstPacking packing, Error *error) {
    FstHandle *owner = handle->alias ? &fst->handles[handle->alias - 1] : handle;
    FstPart part = owner->packed;
    if (part.size == 0)
        return true;
    if (!owner->unpacked) {
        uint64_t size;
        if (!fst_take_varints(fst, &part, &size, 1, error))
            return false;
        owner->unpacked = fst_unpack(fst, part, size ? packing : FST_STORED, size ? size : part.size, error);
        owner->unpacked_size = (size_t)(size ? size : part.size);
    }
    if (!owner->unpacked)
        return false;
    handle->records = (FstBytes){owner->unpacked, owner->unpacked + owner->unpacked_size, false};
    return fst_schedule(fst, handle, 0, error);
}

void fst_free_block(FstFile *fst) {
    for (size_t i = 0; i < fst->changed_count; i++) {
        FstHandle *handle = &fst->handles[fst->changed[i]];
        free(handle->unpacked);
        *handle = (FstHandle){.width = handle->width, .channel = handle->channel, .wanted = handle->wanted};
    }
    free(fst->changed);
    free(fst->time_table);
    free(fst->first_handles);
    fst->changed = NULL;
    fst->changed_count = 0;
    fst->time_table = NULL;
    fst->first_handles = NULL;
    fst->time_count = fst->unpacked_bytes = 0;
}

bool fst_load_block(FstFile *fst, FstBlock block, Error *error) {
    fst_free_block(fst);
    fst->block = block;
    FstPart rest = block.body;
    FirstValues first_values;
    uint64_t handle_count;
    char letter = 'Z';
    if (!take_first_values(fst, &rest, &first_values, error) ||
        !fst_take_varints(fst, &rest, &handle_count, 1, error) || !load_times(fst, &rest, error) ||
        !load_positions(fst, &rest, error) || !fst_read(fst, (FstPart){rest.offset, 1}, &letter, error))
        return false;
    const FstPacking packing = letter == '4' ? FST_LZ4 : letter == 'F' ? FST_FASTLZ : FST_ZLIB;
    for (size_t i = 0; i < fst->changed_count; i++) {
        FstHandle *handle = &fst->handles[fst->changed[i]];
        if (handle->wanted && !load_changes(fst, handle, packing, error))
            return false;
    }
    return true;
}
