// Video of 8x4 pixels in 16x8 clocks at 10 MHz, for panels of that size. Pixel (x, y) is (32 x, 64 y, 128).
// +short makes each line one pixel short.
`timescale 1ns / 1ps
module small_video (
    input wire clk,
    output reg hsync = 1,
    output reg vsync = 1,
    output reg de = 0,
    output reg [7:0] r = 0,
    output reg [7:0] g = 0,
    output wire [7:0] b,
    output wire [27:0] symbols
);
    reg [6:0] position = 120;
    reg [3:0] line_end;
    initial line_end = $test$plusargs("short") ? 11 : 12;
    wire [3:0] x = position[3:0] - 4'd4;
    wire [2:0] y = position[6:4] - 3'd3;

    always @(negedge clk) begin
        position <= position + 1;
        hsync <= position[3:0] != 0;
        vsync <= position[6:4] != 0;
        de <= position[3:0] >= 4 && position[3:0] < line_end && y < 4;
        r <= {x[2:0], 5'b0};
        g <= {y[1:0], 6'b0};
    end
    assign b = 128;
    assign symbols = {1'b0, b[7:6], g[7:6], r[7:6], de, vsync, hsync, b[5:2], b[1:0], g[5:1], g[0], r[5:0]};
endmodule
