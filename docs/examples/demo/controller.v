// A 480x272 RGB565 controller for the TCG043, and a testbench that dumps a little over two frames.
`timescale 1ns / 1ps

module controller #(
    parameter H_SYNC = 10, H_START = 40, H_TOTAL = 525,  // Starts count from the start of the sync pulse.
    parameter V_SYNC = 2, V_START = 8, V_TOTAL = 288,
    parameter INVERT_CLOCK = 1                           // The panel then samples in the middle of each pixel.
) (
    input            clk,
    output           lcd_dclk,
    output reg       lcd_hs = 1,
    output reg       lcd_vs = 1,
    output reg       lcd_de = 0,
    output reg [4:0] lcd_r = 0,
    output reg [5:0] lcd_g = 0,
    output reg [4:0] lcd_b = 0
);
    localparam WIDTH = 480, HEIGHT = 272;

    reg [9:0] h = 0;
    reg [8:0] v = V_TOTAL - 2;
    reg [7:0] frame = 0;
    wire [9:0] x = h - H_START;
    wire [8:0] y = v - V_START;
    wire active = x < WIDTH && y < HEIGHT;

    // Colour bars over a gradient, a border, and a square that moves right from the top left.
    wire [2:0] bar = 7 - x / 60;
    wire border = x == 0 || x == WIDTH - 1 || y == 0 || y == HEIGHT - 1;
    wire square = x - 16 * frame < 32 && y >= 16 && y < 48;
    wire [8:0] level = x * 64 / WIDTH;
    wire [8:0] depth = (y - 176) / 3;
    wire [15:0] colour = border  ? 16'hFFFF
                       : square  ? 16'h0000
                       : y < 176 ? {{5{bar[1]}}, {6{bar[2]}}, {5{bar[0]}}}
                                 : {level[5:1], depth[4:0], 1'b0, ~level[5:1]};

    assign lcd_dclk = clk ^ (INVERT_CLOCK != 0);

    always @(posedge clk) begin
        h <= h == H_TOTAL - 1 ? 0 : h + 1;
        if (h == H_TOTAL - 1) v <= v == V_TOTAL - 1 ? 0 : v + 1;
        if (h == 0 && v == 0) frame <= frame + 1;
        lcd_hs <= h >= H_SYNC;
        lcd_vs <= v >= V_SYNC;
        lcd_de <= active;
        {lcd_r, lcd_g, lcd_b} <= active ? colour : 0;
    end
endmodule

module tb;
    parameter FAULTY = 0;  // Two common mistakes: the wrong clock edge, and another panel's porches.

    reg clk = 0;
    wire lcd_dclk, lcd_hs, lcd_vs, lcd_de;
    wire [4:0] lcd_r, lcd_b;
    wire [5:0] lcd_g;

    controller #(.H_START(FAULTY ? 43 : 40), .INVERT_CLOCK(!FAULTY)) dut (
        clk, lcd_dclk, lcd_hs, lcd_vs, lcd_de, lcd_r, lcd_g, lcd_b);

    always #55.556 clk = !clk;  // 9 MHz

    initial begin
        $dumpfile("tb.vcd");
        $dumpvars(1, tb);
        #34_000_000 $finish;
    end
endmodule
