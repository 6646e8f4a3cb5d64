// An 800x480 controller with LVDS symbols as its outputs: a ball that bounces over a scrolling gradient.
`timescale 1ns / 1ps
module controller (
    input wire clk,
    input wire fault,  // DE ends one clock early.
    output reg [27:0] lanes
);
    localparam [10:0] WIDTH = 800, H_TOTAL = 1056, HEIGHT = 480, V_TOTAL = 525, RADIUS = 40;

    reg [10:0] x = 0, y = V_TOTAL - 3;
    reg [10:0] ball_x = 200, ball_y = 100;
    reg goes_right = 1, goes_down = 1;
    reg [7:0] scroll = 0;

    always @(posedge clk) begin
        x <= x == H_TOTAL - 1 ? 0 : x + 1;
        if (x == H_TOTAL - 1) y <= y == V_TOTAL - 1 ? 0 : y + 1;
        if (x == 0 && y == HEIGHT) begin
            scroll <= scroll + 1;
            ball_x <= goes_right ? ball_x + 4 : ball_x - 4;
            ball_y <= goes_down ? ball_y + 4 : ball_y - 4;
            goes_right <= ball_x <= RADIUS || (goes_right && ball_x < WIDTH - RADIUS);
            goes_down <= ball_y <= RADIUS || (goes_down && ball_y < HEIGHT - RADIUS);
        end
    end

    wire [10:0] dx = x > ball_x ? x - ball_x : ball_x - x;
    wire [10:0] dy = y > ball_y ? y - ball_y : ball_y - y;
    wire in_ball = 23'(dx) * dx + 23'(dy) * dy < 23'(RADIUS) * RADIUS;

    reg de = 0;
    reg [7:0] r = 0, g = 0, b = 0;
    always @(posedge clk) begin
        de <= x < WIDTH - 11'(fault) && y < HEIGHT;
        {r, g, b} <= in_ball ? 24'hffd040 : {x[9:2], y[8:1], x[7:0] + scroll};
    end

    // The vesa-24 mapping, with lane 0 in the lowest bits. This panel ignores the syncs.
    initial lanes = 0;
    always @(posedge clk)
        lanes <= {{1'b0, b[7:6], g[7:6], r[7:6]}, {de, 2'b11, b[5:2]}, {b[1:0], g[5:1]}, {g[0], r[5:0]}};
endmodule
