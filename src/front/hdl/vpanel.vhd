-- Virtual panels for GHDL, in VHDL-2008: the entities vpanel_rgb and vpanel_lvds. See simulators.md.

library ieee;
use ieee.std_logic_1164.all;

-- What the entities share. The foreign functions take arrays of a fixed size, which GHDL passes as pointers.
package vpanel_link is
    subtype c_string is string(1 to 4096);
    subtype pin_words is std_logic_vector(127 downto 0);

    function to_c(text : string) return c_string;

    -- `bits` at the top, or at the bottom, of `width` bits that are otherwise 0.
    function at_top(bits : std_logic_vector; width : positive) return std_logic_vector;
    function at_bottom(bits : std_logic_vector; width : positive) return std_logic_vector;

    impure function open_panel(
        instance, panel, options : c_string; lanes, lane_bits : integer; extra : c_string;
        extra_bits, tick_exponent : integer) return integer;
    attribute foreign of open_panel : function is "VHPIDIRECT libvpanel-hdl.so.0 vpanel_hdl_ghdl_open";

    impure function change(number : integer; moment : time; pins : pin_words) return integer;
    attribute foreign of change : function is "VHPIDIRECT libvpanel-hdl.so.0 vpanel_hdl_ghdl_change";

    -- The power of ten of a second that the simulator counts time in.
    impure function time_exponent return integer;

    -- Hands on the pins. If the panel asks to finish, `done` follows once this time step is complete.
    procedure give(number : integer; pins : pin_words; signal done : out boolean);
    procedure finish_when(signal done : in boolean);
end package;

package body vpanel_link is
    function to_c(text : string) return c_string is
        variable result : c_string := (others => NUL);
    begin
        assert text'length < c_string'length report "vpanel: a generic is too long" severity failure;
        result(1 to text'length) := text;
        return result;
    end function;

    function at_top(bits : std_logic_vector; width : positive) return std_logic_vector is
        variable padded : std_logic_vector(1 to bits'length + width) := (others => '0');
    begin
        padded(1 to bits'length) := bits;
        return padded(1 to width);
    end function;

    function at_bottom(bits : std_logic_vector; width : positive) return std_logic_vector is
        variable padded : std_logic_vector(bits'length + width - 1 downto 0) := (others => '0');
    begin
        padded(bits'length - 1 downto 0) := bits;
        return padded(width - 1 downto 0);
    end function;

    impure function open_panel(
        instance, panel, options : c_string; lanes, lane_bits : integer; extra : c_string;
        extra_bits, tick_exponent : integer) return integer is
    begin
        report "vpanel: this simulator has no VHPIDIRECT" severity failure;
        return -1;
    end function;

    impure function change(number : integer; moment : time; pins : pin_words) return integer is
    begin
        report "vpanel: this simulator has no VHPIDIRECT" severity failure;
        return 1;
    end function;

    impure function time_exponent return integer is
        variable span : time := std.env.resolution_limit;
        variable exponent : integer := 0;
    begin
        while span < 1 sec loop
            span := span * 10;
            exponent := exponent - 1;
        end loop;
        return exponent;
    end function;

    procedure give(number : integer; pins : pin_words; signal done : out boolean) is
    begin
        if change(number, now, pins) /= 0 then
            done <= true after std.env.resolution_limit;
        end if;
    end procedure;

    procedure finish_when(signal done : in boolean) is
    begin
        if done then
            std.env.finish;
        end if;
    end procedure;
end package body;

library ieee;
use ieee.std_logic_1164.all;
use work.vpanel_link.all;

entity vpanel_rgb is
    generic (
        PANEL : string;          -- A name from `vpanel panels`, or a panel file.
        OPTIONS : string := "";  -- Such as "--window --finish-after 3". VPANEL_OPTIONS adds more.
        EXTRA_ROLES : string := "");  -- The roles of `extra`, from the left, such as "vdd disp led".
    port (
        clk, hsync, vsync, de : in std_logic;
        r, g, b : in std_logic_vector;  -- A narrow colour drives the panel's top bits.
        extra : in std_logic_vector := "0");
end entity;

architecture foreign_calls of vpanel_rgb is
    signal done : boolean := false;
begin
    finish_when(done);

    process
        variable number : integer;
    begin
        number := open_panel(to_c(vpanel_rgb'path_name), to_c(PANEL), to_c(OPTIONS), 0, 0, to_c(EXTRA_ROLES),
                             extra'length, time_exponent);
        loop
            give(number, at_bottom(extra, 32) & 64x"0" & clk & "0000" & de & vsync & hsync & at_top(r, 8) &
                         at_top(g, 8) & at_top(b, 8), done);
            wait on clk, hsync, vsync, de, r, g, b, extra;
        end loop;
    end process;
end architecture;

library ieee;
use ieee.std_logic_1164.all;
use work.vpanel_link.all;

entity vpanel_lvds is
    generic (
        PANEL : string;          -- A name from `vpanel panels`, or a panel file.
        OPTIONS : string := "";  -- Such as "--strap MODE=high". VPANEL_OPTIONS adds more.
        LANE_BITS : positive := 7;  -- 7: a symbol at each rise of clk. 1: serial, and clk is the clock lane.
        EXTRA_ROLES : string := "");  -- The roles of `extra`, from the left, such as "vdd blen blbrt".
    port (
        clk : in std_logic;
        lanes : in std_logic_vector;  -- Lane 0 is on the right.
        extra : in std_logic_vector := "0");
end entity;

architecture foreign_calls of vpanel_lvds is
    signal done : boolean := false;
begin
    finish_when(done);

    process
        variable number : integer;
        variable padded : std_logic_vector(83 downto 0);
    begin
        assert lanes'length mod LANE_BITS = 0 report "vpanel: lanes does not hold whole lanes" severity failure;
        number := open_panel(to_c(vpanel_lvds'path_name), to_c(PANEL), to_c(OPTIONS), lanes'length / LANE_BITS,
                             LANE_BITS, to_c(EXTRA_ROLES), extra'length, time_exponent);
        loop
            padded := at_bottom(lanes, 84);
            give(number, at_bottom(extra, 32) & "0000" & padded(83 downto 56) & "0000" & padded(55 downto 28) &
                         clk & "000" & padded(27 downto 0), done);
            wait on clk, lanes, extra;
        end loop;
    end process;
end architecture;
