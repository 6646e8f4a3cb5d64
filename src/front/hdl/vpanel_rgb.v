// A virtual panel with a parallel RGB input, for Verilator and Icarus Verilog. See simulators.md.
/* verilator lint_off TIMESCALEMOD */
module vpanel_rgb #(
    parameter PANEL = "",    // A name from `vpanel panels`, or a panel file.
    parameter OPTIONS = "",  // Such as "--window --finish-after 3". VPANEL_OPTIONS in the environment adds more.
    parameter integer R_BITS = 8,  // A narrow colour drives the panel's top bits.
    parameter integer G_BITS = 8,
    parameter integer B_BITS = 8,
    parameter EXTRA_ROLES = "",    // The roles of `extra`, from its top bit down, such as "vdd disp led".
    parameter integer EXTRA_BITS = 1
) (
    input wire clk,
    input wire hsync,
    input wire vsync,
    input wire de,
    input wire [R_BITS-1:0] r,
    input wire [G_BITS-1:0] g,
    input wire [B_BITS-1:0] b,
    input wire [EXTRA_BITS-1:0] extra
);
    /* verilator lint_off UNUSED */
    wire [R_BITS+7:0] red = {r, 8'b0};
    wire [G_BITS+7:0] green = {g, 8'b0};
    wire [B_BITS+7:0] blue = {b, 8'b0};
    /* verilator lint_on UNUSED */

    vpanel_link #(.PANEL(PANEL), .OPTIONS(OPTIONS), .EXTRA_ROLES(EXTRA_ROLES), .EXTRA_BITS(EXTRA_BITS)) link (
        .word0({clk, 4'b0, de, vsync, hsync, red[R_BITS+:8], green[G_BITS+:8], blue[B_BITS+:8]}),
        .word1(32'b0),
        .word2(32'b0),
        .extra(extra)
    );
endmodule
