`timescale 1ns / 1ps
module tb;
    parameter FAULT = 0, DUMP = 0;

    reg clk = 0, reset = 1;
    always #55.555 clk <= ~clk;  // 9 MHz
    initial #100 reset = 0;

    wire lcd_clk, lcd_hsync, lcd_vsync, lcd_de;
    wire [4:0] lcd_r, lcd_b;
    wire [5:0] lcd_g;
    controller #(.FAULT(FAULT)) dut (clk, reset, lcd_clk, lcd_hsync, lcd_vsync, lcd_de, lcd_r, lcd_g, lcd_b);

    vpanel_rgb #(
        .PANEL("tcg043"), .OPTIONS("--finish-after 2 --json report.json"), .R_BITS(5), .G_BITS(6), .B_BITS(5)
    ) panel (
        .clk(lcd_clk), .hsync(lcd_hsync), .vsync(lcd_vsync), .de(lcd_de), .r(lcd_r), .g(lcd_g), .b(lcd_b),
        .extra(1'b0)
    );

    initial if (DUMP) $dumpvars(0, lcd_clk, lcd_hsync, lcd_vsync, lcd_de, lcd_r, lcd_g, lcd_b);
endmodule
