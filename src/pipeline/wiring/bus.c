#include "pipeline/wiring/bus.h"

#include "pipeline/wiring/lookup.h"

bool bits_are_same(const Bit *first, const Bit *second) {
    return first->signal && second->signal && bit_channel(first) == bit_channel(second) &&
           bit_shift(first) == bit_shift(second);
}

Bus bus_of_signal(const Signal *signal, uint32_t offset, unsigned width) {
    Bus bus = {.width = MIN(width, BUS_WIDTH_LIMIT)};
    for (unsigned i = 0; i < bus.width; i++)
        bus.bits[i] = (Bit){signal, offset + i, false};
    return bus;
}

Bus bus_slice(const Bus *bus, unsigned offset, unsigned width) {
    Bus slice = {.width = width};
    for (unsigned i = 0; i < width; i++)
        slice.bits[i] = bus->bits[offset + i];
    return slice;
}

static int32_t declared_index(const Bit *bit) {
    const Signal *signal = bit->signal;
    return signal->right + (signal->left < signal->right ? -1 : 1) * (int32_t)bit->offset;
}

/* How many bits, from `top` down, are neighbours in one signal. */
static unsigned run_length(const Bus *bus, unsigned top) {
    const Bit *first = &bus->bits[top];
    unsigned length = 1;
    while (first->signal && length <= top && bus->bits[top - length].signal == first->signal &&
           bus->bits[top - length].offset + length == first->offset &&
           bus->bits[top - length].inverted == first->inverted)
        length++;
    return length;
}

static void describe_run(Text *text, const Bit *top, unsigned length, const SignalTable *table) {
    if (!top->signal) {
        const Signal *rival;
        const char *digit = top->inverted ? "1" : "0";
        text_printf(text, "%s%s", lookup_signal(table, digit, &rival) ? "1'b" : "", digit);
        return;
    }
    text_add(text, top->inverted ? "!" : "");
    lookup_add_name(text, table, top->signal);
    if (length > 1)
        text_printf(text, "[%d:%d]", declared_index(top), declared_index(top - (length - 1)));
    else if (top->signal->width > 1 || top->signal->has_range)
        text_printf(text, "[%d]", declared_index(top));
}

void bus_describe(Text *text, const Bus *bus, const SignalTable *table) {
    const bool joined = run_length(bus, bus->width - 1) < bus->width;
    text_add(text, joined ? "{" : "");
    for (unsigned left = bus->width; left > 0;) {
        const unsigned length = run_length(bus, left - 1);
        describe_run(text, &bus->bits[left - 1], length, table);
        left -= length;
        text_add(text, left > 0 ? "," : "");
    }
    text_add(text, joined ? "}" : "");
}
