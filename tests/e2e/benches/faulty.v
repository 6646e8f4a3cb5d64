// Video of 8x4 pixels in 20x10 clocks at 10 MHz, to an RGB and an LVDS panel. `tick` changes every 25 ns.
// +fault=NAME strikes at clock +at=N, and +size=N says how hard: in clocks, or for a stop in half clocks.
`timescale 1ns / 1ps
module faulty (
    /* verilator tracing_off */
    input wire tick
);
    /* verilator tracing_on */
    reg clk = 0, hsync = 1, vsync = 1, de = 0;
    reg [7:0] r = 0, g = 0, b = 0;
    wire [27:0] lanes = {1'b0, b[7:6], g[7:6], r[7:6], de, vsync, hsync, b[5:2], b[1:0], g[5:1], g[0], r[5:0]};
    /* verilator tracing_off */

    reg [8*16-1:0] fault;
    integer at, size;
    initial if (!$value$plusargs("fault=%s", fault) || !$value$plusargs("at=%d", at) || !$value$plusargs("size=%d", size)) $stop;

    integer half = 0, stopped = 0, position = 140;
    wire [31:0] x = position % 20 - 8, y = position / 20 - 4;
    wire strikes = half / 2 == at;
    wire has_struck = half / 2 >= at;
    wire stops = half == 2 * at + size % 2 &&
                 (fault == "dead-clock" || (fault == "stall" || fault == "restart") && stopped < size);

    always @(posedge tick) begin
        if (stops) begin
            stopped <= stopped + 1;
            if (fault == "restart") position <= 0;
        end else begin
            half <= half + 1;
            clk <= !clk;
            if (clk && !(fault == "hang" && has_struck)) begin
                position <= (position + 1 + (fault == "short-line" && strikes ? size : 0)) % 200;
                if (fault == "long-line" && has_struck && half / 2 < at + size) position <= position;
                hsync <= position % 20 >= 3;
                vsync <= position >= 40;
                de <= x < (fault == "narrow" && has_struck ? 7 : 8) && y < 4;
                {r, g, b} <= {x[2:0], 5'b0, y[1:0], 6'b0, fault == "unknown" && has_struck ? 8'bx : 8'b0};
            end
        end
    end

    vpanel_rgb #(.PANEL("rgb.json"), .OPTIONS("--json rgb-live.json")) rgb (clk, hsync, vsync, de, r, g, b, 1'b0);
    vpanel_lvds #(.PANEL("lvds.json"), .OPTIONS("--json lvds-live.json")) lvds (clk, lanes, 1'b0);
endmodule

`ifndef VERILATOR
module tb;
    reg tick = 0;
    always #25 tick = !tick;
    faulty faulty (tick);

    integer end_ns;
    initial begin
        $dumpvars(0, faulty.clk, faulty.hsync, faulty.vsync, faulty.de, faulty.r, faulty.g, faulty.b, faulty.lanes);
        if ($value$plusargs("end_ns=%d", end_ns)) #end_ns $finish;
    end
endmodule
`endif
