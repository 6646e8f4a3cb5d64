// The controller of the Verilator example or, with RGB defined, of the Icarus one. With PANEL defined it has a
// panel with every rule on.
`timescale 1ns / 1ps
module api_model (
`ifndef HDL_CLOCK
    input wire clk,
`endif
    output wire [27:0] pins  // An output, so that the controller is not optimised away.
);
`ifdef HDL_CLOCK
    reg clk = 0;
    always #(`HALF_PERIOD_PS / 1000.0) clk = ~clk;
`endif
`ifdef RGB
    reg reset = 1;
    always @(posedge clk) reset <= 0;
    wire lcd_clk, hsync, vsync, de;
    wire [4:0] r, b;
    wire [5:0] g;
    controller dut (clk, reset, lcd_clk, hsync, vsync, de, r, g, b);
    assign pins = {8'b0, lcd_clk, hsync, vsync, de, r, g, b};
`ifdef PANEL
    vpanel_rgb #(.PANEL("tcg043"), .R_BITS(5), .G_BITS(6), .B_BITS(5)) panel (.clk(lcd_clk), .extra(), .*);
`endif
`else
    controller dut (.clk(clk), .fault(1'b0), .lanes(pins));
`ifdef PANEL
    vpanel_lvds #(.PANEL("dm-tft700")) panel (.clk(clk), .lanes(pins), .extra());
`endif
`endif
endmodule
