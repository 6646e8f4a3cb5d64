library ieee;
use ieee.std_logic_1164.all;

entity tb is
    generic (FAULT : natural := 0);
end entity;

architecture simulation of tb is
    signal lcd_clk : std_logic := '0';
    signal lcd_hsync, lcd_vsync, lcd_de : std_logic;
    signal lcd_r, lcd_g, lcd_b : std_logic_vector(5 downto 0);
begin
    lcd_clk <= not lcd_clk after 19861 ps;  -- 25.175 MHz

    dut : entity work.controller
        generic map (FAULT => FAULT = 1)
        port map (lcd_clk, lcd_hsync, lcd_vsync, lcd_de, lcd_r, lcd_g, lcd_b);

    panel : entity work.vpanel_rgb
        generic map (PANEL => "tcg057", OPTIONS => "--finish-after 2 --json report.json")
        port map (
            clk => lcd_clk, hsync => lcd_hsync, vsync => lcd_vsync, de => lcd_de,
            r => lcd_r, g => lcd_g, b => lcd_b);
end architecture;
