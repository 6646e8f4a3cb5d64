/* Each item starts with a byte whose top three bits are 0 for up to 32 literal bytes, or else the length of a
 * copy from earlier output. In the first byte those bits are the level instead. */
#include "pipeline/trace/fst/fastlz.h"

#include <string.h>

#define LONG_COPY 7
#define NEAR_DISTANCE_LIMIT 8191

typedef struct {
    const uint8_t *at;
    const uint8_t *end;
    bool is_level_2;
    bool overrun;
} Input;

static size_t take(Input *input) {
    input->overrun |= input->at == input->end;
    return input->overrun ? 0 : *input->at++;
}

static size_t take_length(Input *input, size_t code) {
    size_t length = code + 2;
    for (bool more = code == LONG_COPY; more;) {
        const size_t extra = take(input);
        length += extra;
        more = input->is_level_2 && extra == UINT8_MAX;
    }
    return length;
}

static size_t take_distance(Input *input, size_t high_bits) {
    size_t distance = high_bits << 8 | take(input);
    if (input->is_level_2 && distance == NEAR_DISTANCE_LIMIT) {
        distance += take(input) << 8;
        distance += take(input);
    }
    return distance + 1;
}

bool fastlz_unpack(const uint8_t *packed, size_t packed_size, uint8_t *bytes, size_t size) {
    if (packed_size == 0 || *packed >> 5 > 1)
        return false;
    Input input = {packed, packed + packed_size, *packed >> 5 == 1, false};
    size_t done = 0;
    while (input.at < input.end) {
        const size_t first = take(&input);
        const size_t code = done == 0 ? 0 : first >> 5;
        const size_t length = code == 0 ? (first & 31) + 1 : take_length(&input, code);
        const size_t distance = code == 0 ? 0 : take_distance(&input, first & 31);
        if (input.overrun || length > size - done || distance > done ||
            (code == 0 && length > (size_t)(input.end - input.at)))
            return false;
        if (code == 0) {
            memcpy(bytes + done, input.at, length);
            input.at += length;
        }
        for (size_t i = 0; code != 0 && i < length; i++) /* A copy may overlap itself. */
            bytes[done + i] = bytes[done + i - distance];
        done += length;
    }
    return done == size;
}
