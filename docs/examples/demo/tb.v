// Dumps a little over two frames of controller.v.
`timescale 1ns / 1ps

module tb;
    parameter FAULTY = 0;  // Two common mistakes: the wrong clock edge, and another panel's porches.

    reg clk = 0;
    /* verilator lint_off UNUSED */  // Only the dump reads these.
    wire lcd_dclk, lcd_hs, lcd_vs, lcd_de;
    wire [4:0] lcd_r, lcd_b;
    wire [5:0] lcd_g;
    /* verilator lint_on UNUSED */

    controller #(.H_START(FAULTY ? 43 : 40), .INVERT_CLOCK(!FAULTY)) dut (
        clk, lcd_dclk, lcd_hs, lcd_vs, lcd_de, lcd_r, lcd_g, lcd_b);

    always #55.556 clk <= !clk;  // 9 MHz

    initial begin
        $dumpfile("tb.vcd");
        $dumpvars(1, tb);
        #34_000_000 $finish;
    end
endmodule
