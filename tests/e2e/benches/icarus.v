// One panel on small_video, with the link that LINK names.
`timescale 1ns / 1fs
module tb;
    parameter LINK = "rgb", PANEL = "rgb.json", EXTRA_ROLES = "", EXTRA_BITS = 1, END_NS = 1000000;
    parameter [7:0] EXTRA = 0;

    reg clk = 0;
    always #50 clk = ~clk;
    initial #END_NS $finish;

    wire hsync, vsync, de;
    wire [7:0] r, g, b;
    wire [27:0] symbols;
    small_video video (clk, hsync, vsync, de, r, g, b, symbols);

    // A word starts two bit times after the clock lane rises.
    reg clock_lane = 0;
    reg [3:0] serial = 0;
    reg [27:0] word = 0;
    integer position;
    always @(posedge clk) begin
        word = symbols;
        for (position = 6; position >= 0; position = position - 1) begin
            clock_lane = position >= 5 || position <= 1;
            serial = {word[21+position], word[14+position], word[7+position], word[position]};
            if (position > 0) #(100.0 / 7);
        end
    end

    wire [EXTRA_BITS-1:0] extra = EXTRA;
    generate
        if (LINK == "rgb")
            vpanel_rgb #(PANEL, "", 3, 10, 8, EXTRA_ROLES, EXTRA_BITS) panel (
                clk, hsync, vsync, de, r[7:5], {g, 2'b11}, b, extra);
        else if (LINK == "symbols")
            vpanel_lvds #(PANEL, "", 4, 7, EXTRA_ROLES, EXTRA_BITS) panel (clk, symbols, extra);
        else if (LINK == "floating")
            vpanel_lvds #(PANEL, "", 4, 7, "sc", 1) panel (clk, symbols, 1'bz);
        else if (LINK == "dual")
            vpanel_lvds #(.PANEL(PANEL), .LANES(8)) panel (clk, {symbols, symbols}, 1'b0);
        else
            vpanel_lvds #(.PANEL(PANEL), .LANE_BITS(1)) panel (clock_lane, serial, 1'b0);
    endgenerate
endmodule
