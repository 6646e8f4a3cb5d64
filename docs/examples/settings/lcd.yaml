# The display of an ESPHome device, without its pins: an 800x480 module with an ST7262. Two settings are wrong.
display:
  - platform: rpi_dpi_rgb
    dimensions:
      width: 800
      height: 480
    pclk_frequency: 25MHz
    pclk_inverted: false
    hsync_front_porch: 2
    hsync_pulse_width: 4
    hsync_back_porch: 8
    vsync_front_porch: 8
    vsync_pulse_width: 4
    vsync_back_porch: 8
