// A 480x272 RGB565 controller for the TCG043.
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
    wire [2:0] bar = ~3'(x / 10'd60);
    wire border = x == 0 || x == WIDTH - 1 || y == 0 || y == HEIGHT - 1;
    wire square = x - 16 * frame < 32 && y >= 16 && y < 48;
    wire [4:0] level = 5'(x * 32 / WIDTH);
    wire [4:0] depth = 5'((y - 9'd176) / 9'd3);
    wire [15:0] colour = border  ? 16'hFFFF
                       : square  ? 16'h0000
                       : y < 176 ? {{5{bar[1]}}, {6{bar[2]}}, {5{bar[0]}}}
                                 : {level, depth, 1'b0, ~level};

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
