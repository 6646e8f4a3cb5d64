// A virtual panel with an LVDS input, for Verilator and Icarus Verilog. See simulators.md.
/* verilator lint_off TIMESCALEMOD */
module vpanel_lvds #(
    parameter PANEL = "",    // A name from `vpanel panels`, or a panel file.
    parameter OPTIONS = "",  // Such as "--strap MODE=high". VPANEL_OPTIONS in the environment adds more.
    parameter integer LANES = 4,
    parameter integer LANE_BITS = 7,  // 7: a symbol at each rise of clk. 1: serial, and clk is the clock lane.
    parameter EXTRA_ROLES = "",    // The roles of `extra`, from its top bit down, such as "vdd blen blbrt".
    parameter integer EXTRA_BITS = 1
) (
    input wire clk,
    input wire [LANES*LANE_BITS-1:0] lanes,  // Lane 0 is in the lowest bits.
    input wire [EXTRA_BITS-1:0] extra
);
    /* verilator lint_off UNUSED */
    wire [LANES*LANE_BITS+83:0] padded = {84'b0, lanes};
    /* verilator lint_on UNUSED */

`ifdef VERILATOR
    // Following both edges of a clock that C++ drives makes every eval() slower. Of a symbol clock, only the
    // power sequence needs the falls, so without extra pins a bit that flips at each rise stands for it.
    localparam CLOCK_FLIPS = LANE_BITS == 7 && EXTRA_ROLES == "";
    reg flipped = 0;
    always @(posedge clk) flipped <= !flipped;
    wire clock = CLOCK_FLIPS ? flipped : clk;
`else
    localparam CLOCK_FLIPS = 0;
    wire clock = clk;
`endif

    vpanel_link #(
        .PANEL(PANEL), .OPTIONS(OPTIONS), .LANES(LANES), .LANE_BITS(LANE_BITS), .EXTRA_ROLES(EXTRA_ROLES),
        .EXTRA_BITS(EXTRA_BITS), .CLOCK_FLIPS(CLOCK_FLIPS)
    ) link (
        .word0({clock, 3'b0, padded[27:0]}),
        .word1({4'b0, padded[55:28]}),
        .word2({4'b0, padded[83:56]}),
        .extra(extra)
    );
endmodule
