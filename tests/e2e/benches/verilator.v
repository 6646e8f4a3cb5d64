// Three panels on small_video. Only the second takes notice of +short.
`timescale 1ns / 1ps
module tb (
    input wire clk
);
    wire hsync, vsync, de;
    wire [7:0] r, g, b;
    wire [27:0] symbols;
    small_video video (.*);

    vpanel_lvds #(
        .PANEL("dual.json"), .OPTIONS("--waive h.active --frames dual --finish-after 9"), .LANES(8),
        .EXTRA_ROLES("mode sc"), .EXTRA_BITS(2)
    ) first (.clk, .lanes({symbols, symbols}), .extra(2'b10));

    vpanel_rgb #(
        .PANEL("rgb.json"), .OPTIONS("--json report.json --frames frames --finish-after 2")
    ) second (.*, .extra());

    // With no extra pins, this one follows only the clock's rises.
    vpanel_lvds #(
        .PANEL("dual.json"), .OPTIONS("--waive h.active --frames rises --strap MODE=high"), .LANES(8)
    ) third (.clk, .lanes({symbols, symbols}), .extra());
endmodule
