// The Verilator example's controller, alone or (with PANEL defined) with a panel that has every rule on.
`timescale 1ns / 1ps
module api_model (
`ifndef HDL_CLOCK
    input wire clk,
`endif
    output wire [27:0] lanes  // An output, so that the controller is not optimised away.
);
`ifdef HDL_CLOCK
    reg clk = 0;
    always #15.06 clk = ~clk;
`endif
    controller dut (.clk(clk), .fault(1'b0), .lanes(lanes));
`ifdef PANEL
    vpanel_lvds #(.PANEL("dm-tft700")) panel (.clk(clk), .lanes(lanes), .extra());
`endif
endmodule
