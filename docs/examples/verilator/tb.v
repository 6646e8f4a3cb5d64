`timescale 1ns / 1ps
module tb (
    input wire clk,
    input wire fault
);
    wire [27:0] lanes;
    controller dut (.clk(clk), .fault(fault), .lanes(lanes));

    vpanel_lvds #(
        .PANEL("dm-tft700"), .OPTIONS("--strap SELLVDS=low --finish-after 3 --json report.json")
    ) panel (
        .clk(clk), .lanes(lanes), .extra(1'b0)
    );
endmodule
