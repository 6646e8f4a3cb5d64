// A 480x272 controller with RGB565 outputs, which shows a scrolling texture from a small memory.
`timescale 1ns / 1ps
module controller #(
    parameter FAULT = 0  // Leaves one texel unwritten, so that it is x.
) (
    input wire clk,
    input wire reset,
    output wire lcd_clk,
    output reg lcd_hsync,
    output reg lcd_vsync,
    output reg lcd_de,
    output reg [4:0] lcd_r,
    output reg [5:0] lcd_g,
    output reg [4:0] lcd_b
);
    localparam WIDTH = 480, H_BACK = 40, H_TOTAL = 525;
    localparam HEIGHT = 272, V_BACK = 8, V_TOTAL = 288;

    reg [15:0] texture[0:255];
    integer i;
    initial
        for (i = 0; i < 256; i = i + 1)
            if (!FAULT || i != 77) texture[i] = {i[3:0], 1'b1, i[7:4], 2'b10, ~i[3:0], 1'b0};

    reg [9:0] x;
    reg [8:0] y;
    reg [3:0] scroll;
    wire visible = x >= H_BACK && x < H_BACK + WIDTH && y >= V_BACK && y < V_BACK + HEIGHT;

    // The outputs change on clk's rise, half a period away from the edge at which the panel samples.
    assign lcd_clk = ~clk;

    always @(posedge clk) begin
        x <= x == H_TOTAL - 1 ? 0 : x + 1;
        if (x == H_TOTAL - 1) y <= y == V_TOTAL - 1 ? 0 : y + 1;
        if (x == 0 && y == 0) scroll <= scroll + 1;
        lcd_hsync <= x >= 4;
        lcd_vsync <= y >= 2;
        lcd_de <= visible;
        {lcd_r, lcd_g, lcd_b} <= visible ? texture[{y[6:3], x[6:3] + scroll}] : 0;
        if (reset) begin
            {x, y, scroll} <= 0;
            {lcd_hsync, lcd_vsync, lcd_de} <= 3'b110;
        end
    end
endmodule
