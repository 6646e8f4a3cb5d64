// What vpanel_rgb and vpanel_lvds share: hands every change of the pins to vpanel, through DPI in Verilator
// and through VPI elsewhere. These files set no `timescale, so that they leave the design's precision alone.
/* verilator lint_off TIMESCALEMOD */
module vpanel_link #(
    parameter PANEL = "",
    parameter OPTIONS = "",
    parameter integer LANES = 0,
    parameter integer LANE_BITS = 0,
    parameter EXTRA_ROLES = "",
    parameter integer EXTRA_BITS = 1,
    parameter CLOCK_FLIPS = 1'b0  // The clock's bit changes at each rise of the clock, and at no fall.
) (
    input wire [31:0] word0,
    /* verilator lint_off UNUSED */
    input wire [31:0] word1,
    input wire [31:0] word2,
    /* verilator lint_on UNUSED */
    input wire [EXTRA_BITS-1:0] extra
);
    /* verilator lint_off UNUSED */
    wire [EXTRA_BITS+31:0] padded_extra = {32'b0, extra};
    /* verilator lint_on UNUSED */

`ifdef VERILATOR
    import "DPI-C" function chandle vpanel_hdl_dpi_open(
        string path, string name, string options, int lanes, int lane_bits, string roles, int bits, int exponent);
    import "DPI-C" function void vpanel_hdl_dpi_expect_flips(chandle panel);
    import "DPI-C" function bit vpanel_hdl_dpi_change(
        chandle panel, longint unsigned ticks, int unsigned number, int unsigned level);
    import "DPI-C" function void vpanel_hdl_dpi_finish(chandle panel, longint unsigned ticks);

    // Unlike $time, this is not rounded to a unit, and it is much quicker.
`define VPANEL_TICKS $c64("vlSymsp->_vm_contextp__->time()")

    chandle session;
    initial begin
        session = vpanel_hdl_dpi_open(
            $sformatf("%m"), PANEL, OPTIONS, LANES, LANE_BITS, EXTRA_ROLES, EXTRA_BITS,
            $c32("vlSymsp->_vm_contextp__->timeprecision()"));
        if (CLOCK_FLIPS) vpanel_hdl_dpi_expect_flips(session);
    end

    // As combinational logic these cost less than processes that wait for changes. Repeats are ignored.
    bit extra_finishes;
    always @* begin
        extra_finishes = vpanel_hdl_dpi_change(session, `VPANEL_TICKS, 3, padded_extra[31:0]);
        if (extra_finishes) $finish;
    end
    if (LANES * LANE_BITS > 28) begin : several_words
        always @* begin
            if (vpanel_hdl_dpi_change(session, `VPANEL_TICKS, 0, word0)) $finish;
            if (vpanel_hdl_dpi_change(session, `VPANEL_TICKS, 1, word1)) $finish;
            if (LANES * LANE_BITS > 56) if (vpanel_hdl_dpi_change(session, `VPANEL_TICKS, 2, word2)) $finish;
        end
    end else begin : one_word
        // The same call, with its usual case written out. See RelayEntrance in relay.h. Verilator keeps only
        // DPI calls from running on two threads at once, so this one reads extra_finishes to come after that.
        always @*
            if ($c1("([](void* session, uint64_t ticks, uint32_t level, bool) -> bool {\n",
                    "struct Entrance { uint64_t *next, *end, base, reach;\n",
                    "                  uint8_t (*change)(void*, uint64_t, unsigned, unsigned); };\n",
                    "Entrance* const to = static_cast<Entrance*>(session);\n",
                    "if (VL_UNLIKELY(!to || to->next >= to->end || ticks - to->base >= to->reach))\n",
                    "    return to && to->change(session, ticks, 0, level);\n",
                    "#ifdef __x86_64__\n__asm__(\"prefetchw 4096(%0)\" : : \"r\"(to->next));\n#endif\n",
                    "*to->next++ = (ticks - to->base) << 35 | level;\n",
                    "return false;\n",
                    "})(reinterpret_cast<void*>(", session, "), ", `VPANEL_TICKS, ", ", word0, ", ", extra_finishes, ")"))
                $finish;
    end

    final begin
        vpanel_hdl_dpi_finish(session, `VPANEL_TICKS);
        session = null;
    end
`undef VPANEL_TICKS
`else
    wire [127:0] pins = {padded_extra[31:0], word2, word1, word0};

    initial $vpanel_attach(PANEL, OPTIONS, LANES, LANE_BITS, EXTRA_ROLES, EXTRA_BITS, pins);
`endif
endmodule
