#include "pipeline/wiring/colour.h"

Bus colour_from_bus(const Bus *bus, unsigned depth) {
    const unsigned width = MIN(bus->width, depth);
    return bus_slice(bus, bus->width - width, width);
}

Bus colour_from_bits(const NumberedBits *numbered, unsigned depth) {
    Bus bus = {.width = 32 - (unsigned)__builtin_clz(numbered->present)};
    for (unsigned i = 0; i < bus.width; i++)
        bus.bits[i] = numbered->present >> i & 1 ? numbered->bits[i] : (Bit){0};
    if (numbered->present != low_bits(bus.width))
        bus.width = MAX(bus.width, bus.width > depth ? PARALLEL_COLOUR_BITS : depth);
    return colour_from_bus(&bus, depth);
}

bool colour_packing_is_known(unsigned width) {
    return width == 8 || width == 16 || width == 32 || (width > 0 && width <= 36 && width % 3 == 0);
}

Bus colour_from_packed(const Bus *packed, Colour colour, unsigned depth) {
    const unsigned blue = packed->width == 32 ? 8 : packed->width / 3;
    const unsigned green = blue + (packed->width == 8 || packed->width == 16); /* RGB332 and RGB565. */
    const unsigned red = blue + (packed->width == 8);
    const Bus part = colour == BLUE    ? bus_slice(packed, 0, blue)
                     : colour == GREEN ? bus_slice(packed, blue, green)
                                       : bus_slice(packed, blue + green, red);
    return colour_from_bus(&part, depth);
}
