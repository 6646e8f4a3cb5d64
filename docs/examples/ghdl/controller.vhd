-- A 640x480 controller with RGB666 outputs, which shows moving colour bars.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity controller is
    generic (FAULT : boolean := false);  -- Starts the picture at line 35, as for a monitor, and not at 34.
    port (
        clk : in std_logic;
        hsync, vsync : out std_logic := '1';
        de : out std_logic := '0';
        r, g, b : out std_logic_vector(5 downto 0) := (others => '0'));
end entity;

architecture rtl of controller is
    constant H_TOTAL : natural := 800;
    constant H_SYNC : natural := 96;
    constant V_TOTAL : natural := 525;
    constant H_START : natural := H_SYNC + 48;
    constant V_START : natural := 34 + boolean'pos(FAULT);

    signal x : natural range 0 to H_TOTAL - 1 := H_TOTAL - 8;
    signal y : natural range 0 to V_TOTAL - 1 := V_TOTAL - 1;
    signal shift : natural range 0 to 511 := 0;
begin
    -- The outputs change on the rising edge, and this panel samples on the falling one.
    process (clk)
        variable bar : unsigned(2 downto 0);
    begin
        if rising_edge(clk) then
            x <= (x + 1) mod H_TOTAL;
            if x = H_TOTAL - 1 then
                y <= (y + 1) mod V_TOTAL;
                shift <= (shift + 8) mod 512 when y = 0;
            end if;
            hsync <= '0' when x < H_SYNC else '1';
            vsync <= '0' when y < 2 else '1';
            de <= '1' when x >= H_START and x < H_START + 640 and y >= V_START and y < V_START + 480 else '0';
            bar := to_unsigned((x + shift) / 64 mod 8, 3);
            r <= (others => bar(2));
            g <= (others => bar(1));
            b <= (others => bar(0));
        end if;
    end process;
end architecture;
