#include "pipeline/trace/instrument/volts.h"

#include "pipeline/trace/bytes.h"

#include <math.h>

bool volts_read(VoltsRun *run, Stream *stream, TraceBatch *batch, Error *error) {
    if (!stream_peek(stream, sizeof(float), error))
        return false;
    if (stream_buffered(stream) < sizeof(float))
        run->count = run->done;
    while (run->done < run->count && stream_buffered(stream) >= sizeof(float) && batch_room(batch) > 0) {
        const uint32_t bits = load_le32(stream->next);
        if (bits != run->previous_bits || run->done == 0) {
            const double volts = load_le_float(stream->next);
            batch_add_volts(batch, sample_time(&run->clock, run->done), run->channel,
                            isfinite(volts) ? volts : NAN);
        }
        run->previous_bits = bits;
        run->done++;
        stream->next += sizeof(float);
    }
    return true;
}
