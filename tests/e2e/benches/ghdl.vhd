-- The video of small.v as LVDS symbols, without its syncs. SC is the level of that strap.
-- With IDLE_US the simulation goes on for that long after the clock has stopped.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity tb is
    generic (PANEL : string := "lvds.json"; SC : std_logic := 'L'; IDLE_US : natural := 0);
end entity;

architecture simulation of tb is
    signal clk, de : std_logic := '0';
    signal r, g : std_logic_vector(7 downto 0) := x"00";
    signal lanes : std_logic_vector(27 downto 0);
    signal straps : std_logic_vector(0 to 1) := 'H' & SC;
begin
    process
        variable x, y : integer;
    begin
        for position in 0 to 3 * 128 loop
            x := position mod 16 - 4;
            y := position / 16 mod 8 - 3;
            de <= '1' when x >= 0 and x < 8 and y >= 0 and y < 4 else '0';
            r <= std_logic_vector(to_unsigned(32 * (x mod 8), 8));
            g <= std_logic_vector(to_unsigned(64 * (y mod 4), 8));
            clk <= '0', '1' after 50 ns;
            wait for 100 ns;
        end loop;
        if IDLE_US > 0 then
            wait for IDLE_US * 1 us;
            std.env.finish;
        end if;
        wait;
    end process;

    lanes <= "010" & g(7 downto 6) & r(7 downto 6) & de & "110000" & "00" & g(5 downto 0) & r(5 downto 0);

    glass : entity work.vpanel_lvds
        generic map (PANEL => PANEL, EXTRA_ROLES => "mode sc")
        port map (clk => clk, lanes => lanes, extra => straps);
end architecture;
