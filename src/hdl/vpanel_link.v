// What vpanel_rgb and vpanel_lvds share: hands every change of the pins to vpanel, through DPI in Verilator
// and through VPI elsewhere. These files set no `timescale, so that they leave the design's precision alone.
/* verilator lint_off TIMESCALEMOD */
module vpanel_link #(
    parameter PANEL = "",
    parameter OPTIONS = "",
    parameter integer LANES = 0,
    parameter integer LANE_BITS = 0,
    parameter EXTRA_ROLES = "",
    parameter integer EXTRA_BITS = 1
) (
    input wire [31:0] word0,
    input wire [31:0] word1,
    input wire [31:0] word2,
    input wire [EXTRA_BITS-1:0] extra
);
    /* verilator lint_off UNUSED */
    wire [EXTRA_BITS+31:0] padded_extra = {32'b0, extra};
    /* verilator lint_on UNUSED */

`ifdef VERILATOR
    import "DPI-C" function int vpanel_hdl_open(
        string instance_name, string panel, string options, int lanes, int lane_bits, string roles, int bits);
    import "DPI-C" function int vpanel_hdl_change(
        int panel, real time_ps, int unsigned first, int unsigned second, int unsigned third, int unsigned rest);
    import "DPI-C" function void vpanel_hdl_finish(int panel, real time_ps);

    localparam real PS_PER_UNIT = 1e12 / 1s;
    int number = -1;

    initial begin
        automatic string path = $sformatf("%m");
        automatic int cut = path.len() - 1;
        while (cut > 0 && path.substr(cut, cut + 4) != ".link") cut--;
        number = vpanel_hdl_open(path.substr(0, cut - 1), PANEL, OPTIONS, LANES, LANE_BITS, EXTRA_ROLES, EXTRA_BITS);
    end

    // As combinational logic this costs less than a process that waits for changes. Repeats are ignored.
    always @*
        if (vpanel_hdl_change(number, $realtime * PS_PER_UNIT, word0, word1, word2, padded_extra[31:0]) != 0)
            $finish;

    final vpanel_hdl_finish(number, $realtime * PS_PER_UNIT);
`else
    wire [127:0] pins = {padded_extra[31:0], word2, word1, word0};

    initial $vpanel_attach(PANEL, OPTIONS, LANES, LANE_BITS, EXTRA_ROLES, EXTRA_BITS, pins);
`endif
endmodule
