"""A mode as each dialect's users write it. The conventions are the vendors', and are not taken from the program."""
import struct
from typing import NamedTuple


class Axis(NamedTuple):
    active: int
    front: int
    sync: int
    back: int

    def positions(self):
        return self.active, self.active + self.front, self.active + self.front + self.sync, sum(self)

    def accumulated(self):
        return self.sync - 1, self.sync + self.back - 1, sum(self) - self.front - 1, sum(self) - 1


class Mode(NamedTuple):
    """As it stands, the TCG043 takes it. No two counts are equal, so that an exchange shows."""

    clock: int = 10_000_000
    h: Axis = Axis(480, 45, 11, 29)
    v: Axis = Axis(272, 8, 2, 6)
    hsync_high: bool = False
    vsync_high: bool = False
    de_high: bool = True
    drives_on_rise: bool = False

    def refresh(self):
        return round(self.clock / sum(self.h) / sum(self.v))

    def signs(self):
        return f"{'-+'[self.hsync_high]}HSync {'-+'[self.vsync_high]}VSync"


def spaced(*numbers):
    return " ".join(map(str, numbers))


def esp_idf(m):
    return f"""#include "esp_lcd_panel_rgb.h"
#define GLASS_CLOCK ({m.clock // 1000} * 1000)
#define GLASS_WIDTH {m.h.active}
void glass_start(void) {{
    const esp_lcd_rgb_panel_config_t glass = {{
        .data_width = 16,
        .pclk_gpio_num = GPIO_NUM_9,
        .timings = {{
            .pclk_hz = GLASS_CLOCK,
            .h_res = GLASS_WIDTH,
            .v_res = (uint32_t){m.v.active},
            .hsync_front_porch = {m.h.front}, /* .hsync_front_porch = 99, */
            .hsync_pulse_width = {m.h.sync},
            .hsync_back_porch = {m.h.back},
            .vsync_front_porch = {m.v.front}, .vsync_pulse_width = {m.v.sync}, .vsync_back_porch = {m.v.back},
            .flags.hsync_idle_low = {m.hsync_high:d},
            .flags.vsync_idle_low = {m.vsync_high:d},
            .flags.de_idle_high = {not m.de_high:d},
            .flags.pclk_active_neg = {str(m.drives_on_rise).lower()},
        }},
    }};
}}
"""


def arduino_gfx(m):
    return f"""Arduino_ESP32RGBPanel *pins = new Arduino_ESP32RGBPanel(
    17, 18, 19, 20, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16,
    {not m.hsync_high:d}, {m.h.front}, {m.h.sync}, {m.h.back},
    {not m.vsync_high:d}, {m.v.front}, {m.v.sync}, {m.v.back},
    {m.drives_on_rise:d}, {m.clock}, false, {not m.de_high:d});
Arduino_RGB_Display *glass = new Arduino_RGB_Display({m.h.active}, {m.v.active}, pins);
"""


def lovyangfx(m):
    return f"""struct Glass : lgfx::LGFX_Device {{
  Glass() {{
    {{
      auto c = panel.config();
      c.panel_width = {m.h.active};
      c.panel_height = {m.v.active};
      panel.config(c);
    }}
    {{
      auto c = bus.config();
      c.freq_write = {m.clock};
      c.hsync_polarity = {not m.hsync_high:d};
      c.hsync_front_porch = {m.h.front};
      c.hsync_pulse_width = {m.h.sync};
      c.hsync_back_porch = {m.h.back};
      c.vsync_polarity = {not m.vsync_high:d};
      c.vsync_front_porch = {m.v.front};
      c.vsync_pulse_width = {m.v.sync};
      c.vsync_back_porch = {m.v.back};
      c.de_idle_high = {not m.de_high:d};
      c.pclk_idle_high = {m.drives_on_rise:d};
      bus.config(c);
    }}
  }}
}};
"""


def esphome(m):
    return f"""substitutions:
  glass_width: "{m.h.active}"
display:
  - platform: rpi_dpi_rgb
    id: glass
    dimensions:
      width: ${{glass_width}}
      height: {m.v.active}
    pclk_frequency: {m.clock / 1e6}MHz
    pclk_inverted: {str(m.drives_on_rise).lower()}
    hsync_front_porch: {m.h.front}
    hsync_pulse_width: {m.h.sync}
    hsync_back_porch: {m.h.back}
    vsync_front_porch: {m.v.front}
    vsync_pulse_width: {m.v.sync}
    vsync_back_porch: {m.v.back}
    lambda: !lambda 'it.fill(0);'
"""


def ltdc_levels(m):
    """DEPOL and PCPOL are set for an active-low DE, and to drive on the falling edge."""
    return {"HSPolarity": "AH" if m.hsync_high else "AL", "VSPolarity": "AH" if m.vsync_high else "AL",
            "DEPolarity": "AL" if m.de_high else "AH", "PCPolarity": "IPC" if m.drives_on_rise else "IIPC"}


def ltdc(m, owner="lcd.Init.", spell=str.upper):
    names = ["HorizontalSync", "AccumulatedHBP", "AccumulatedActiveW", "TotalWidth",
             "VerticalSync", "AccumulatedVBP", "AccumulatedActiveH", "TotalHeigh"]
    values = dict(zip(names, m.h.accumulated() + m.v.accumulated(), strict=True))
    values |= {name: f"LTDC_{spell(name)}_{level}" for name, level in ltdc_levels(m).items()}
    return "static void glass_start(void) {\n" + "".join(f"  {owner}{name} = {value};\n" for name, value in values.items()) + "}\n"


def cubemx(m):
    values = dict(zip(["ActiveW", "HFP", "HSync", "HBP", "ActiveH", "VFP", "VSync", "VBP"], m.h + m.v, strict=True))
    values |= {name: f"LTDC_{name.upper()}_{level}" for name, level in ltdc_levels(m).items()}
    values["IPParameters"] = ",".join(values)
    return "".join(f"LTDC.{name}={value}\n" for name, value in sorted(values.items())) + f"RCC.LTDCFreq_Value={m.clock}\n"


def timing_properties(m):
    return f"""        clock-frequency = <{m.clock}>;
        hfront-porch = <{m.h.front}>;
        hsync-len = <{m.h.sync}>;
        hback-porch = <{m.h.back}>;
        vfront-porch = <{m.v.front}>;
        vsync-len = <{m.v.sync}>;
        vback-porch = <{m.v.back}>;
        hsync-active = <{m.hsync_high:d}>;
        vsync-active = <{m.vsync_high:d}>;
        de-active = <{m.de_high:d}>;
        pixelclk-active = <{m.drives_on_rise:d}>;
"""


def dts(m):
    return f"&glass {{\n    panel-timing {{\n        hactive = <{m.h.active}>; vactive = <{m.v.active}>;\n{timing_properties(m)}    }};\n}};\n"


def zephyr(m):
    return (f"&lcdif {{\n    width = <{m.h.active}>;\n    height = <{m.v.active}>;\n    display-timings {{\n"
            f'        compatible = "zephyr,panel-timing";\n{timing_properties(m)}    }};\n}};\n')


def dpi_timings(m):
    return (f"enable_dpi_lcd=1\ndpi_output_format=0x17\n"
            f"dpi_timings={spaced(m.h.active, 0, *m.h[1:], m.v.active, 0, *m.v[1:], 0, 0, 0, m.refresh(), 0, m.clock, 3)}\n")


def vc4_dpi(m):
    inverted = {"hsync": m.hsync_high, "vsync": m.vsync_high, "de": m.de_high, "pixclk": m.drives_on_rise}
    return (f"dtoverlay=vc4-kms-dpi-generic,hactive={m.h.active},hfp={m.h.front},hsync={m.h.sync},hbp={m.h.back}\n"
            f"dtparam=vactive={m.v.active},vfp={m.v.front},vsync={m.v.sync},vbp={m.v.back}\n"
            f"dtparam=clock-frequency={m.clock},rgb888\n"
            + "".join(f"dtparam={pin}-invert\n" for pin, is_plain in inverted.items() if not is_plain))


def drm(m):
    axes = "".join(f"\t.{letter}display = {a.active},\n\t.{letter}sync_start = {a.active} + {a.front},\n"
                   f"\t.{letter}sync_end = {a.active} + {a.front} + {a.sync},\n\t.{letter}total = {sum(a)},\n"
                   for letter, a in [("h", m.h), ("v", m.v)])
    return f"""static const struct drm_display_mode glass_mode = {{
\t.clock = {m.clock // 1000},
{axes}\t.flags = DRM_MODE_FLAG_{"NP"[m.hsync_high]}HSYNC | DRM_MODE_FLAG_{"NP"[m.vsync_high]}VSYNC,
}};
static const struct panel_desc glass = {{
\t.modes = &glass_mode,
\t.bus_flags = DRM_BUS_FLAG_DE_{"HIGH" if m.de_high else "LOW"} | DRM_BUS_FLAG_PIXDATA_DRIVE_{"POS" if m.drives_on_rise else "NEG"}EDGE,
}};
"""


def display_timing(m):
    names = [letter + part for letter in "hv" for part in ("active", "front_porch", "sync_len", "back_porch")]
    counts = "".join(f"\t.{name} = {{ {count}, {count}, {count} }},\n" for name, count in zip(names, m.h + m.v, strict=True))
    levels = ["LOW", "HIGH"]
    return f"""static const struct display_timing glass_timing = {{
\t.pixelclock = {{ {m.clock // 2}, {m.clock}, {m.clock * 2} }},
{counts}\t.flags = DISPLAY_FLAGS_HSYNC_{levels[m.hsync_high]} | DISPLAY_FLAGS_VSYNC_{levels[m.vsync_high]} |
\t\t DISPLAY_FLAGS_DE_{levels[m.de_high]} | DISPLAY_FLAGS_PIXDATA_{"POS" if m.drives_on_rise else "NEG"}EDGE,
}};
"""


def fb_modes(m):
    return f"""mode "glass"
    geometry {spaced(m.h.active, m.v.active, m.h.active, 2 * m.v.active, 16)}
    timings {spaced(round(1e12 / m.clock), m.h.back, m.h.front, m.v.back, m.v.front, m.h.sync, m.v.sync)}
    hsync {"high" if m.hsync_high else "low"}
    vsync {"high" if m.vsync_high else "low"}
endmode
"""


def u_boot(m):
    return (f'CONFIG_VIDEO_LCD_MODE="x:{m.h.active},y:{m.v.active},depth:18,pclk_khz:{m.clock // 1000},le:{m.h.back},ri:{m.h.front},'
            f'up:{m.v.back},lo:{m.v.front},hs:{m.h.sync},vs:{m.v.sync},sync:3,vmode:0"\n')


def modeline(m):
    return (f'[    21.370] (II) modeset(0): Modeline "glass"x{m.refresh()}.0 {m.clock / 1e6:.2f} '
            f"{spaced(*m.h.positions(), *m.v.positions())} {m.signs().lower()} (17.7 kHz eP)\n")


def kernel_log(m):
    flags = (1 if m.hsync_high else 2) | (4 if m.vsync_high else 8)
    return (f'[    3.141592] [drm:drm_mode_debug_printmodeline] Modeline "glass": '
            f"{spaced(m.refresh(), m.clock // 1000, *m.h.positions(), *m.v.positions())} 0x48 {flags:#x}\n")


def xrandr(m):
    axis = "{} start {} end {} total {}"
    return (f"DPI-1 connected primary\n  glass (0x41) {m.clock / 1e6:.3f}MHz {m.signs()} *current +preferred\n"
            f"        h: width {axis.format(*m.h.positions())} skew 0 clock 17.70KHz\n"
            f"        v: height {axis.format(*m.v.positions())} clock 61.46Hz\n")


def edid(m):
    h, v = m.h, m.v
    h_blank, v_blank = sum(h[1:]), sum(v[1:])
    timing = [h.active, h_blank, h.active >> 8 << 4 | h_blank >> 8, v.active, v_blank, v.active >> 8 << 4 | v_blank >> 8,
              h.front, h.sync, (v.front & 15) << 4 | v.sync & 15, h.front >> 8 << 6 | h.sync >> 8 << 4 | v.front >> 4 << 2 | v.sync >> 4,
              0, 0, 0, 0, 0, 0x18 | m.vsync_high << 2 | m.hsync_high << 1]
    block = (b"\0" + b"\xff" * 6).ljust(54, b"\0") + struct.pack("<H", m.clock // 10_000) + bytes(byte & 255 for byte in timing)
    return block.ljust(127, b"\0") + bytes([-sum(block) % 256])


def edid_hex(m):
    return "edid-decode (hex):\n\n" + "".join(edid(m)[at:at + 16].hex(" ") + "\n" for at in range(0, 128, 16))


EVERY_LEVEL = ("hsync_high", "vsync_high", "de_high", "drives_on_rise")
SYNC_LEVELS = EVERY_LEVEL[:2]

# Each dialect's writer, and the levels that it can state.
IN_C = {"esp-idf": (esp_idf, EVERY_LEVEL), "arduino-gfx": (arduino_gfx, EVERY_LEVEL), "lovyangfx": (lovyangfx, EVERY_LEVEL),
        "ltdc": (ltdc, EVERY_LEVEL), "ltdc-spl": (lambda m: ltdc(m, "init.LTDC_", str), EVERY_LEVEL), "drm": (drm, EVERY_LEVEL),
        "display-timing": (display_timing, EVERY_LEVEL)}
IN_LINES = {"cubemx": (cubemx, EVERY_LEVEL), "dpi-timings": (dpi_timings, ()), "vc4-dpi": (vc4_dpi, EVERY_LEVEL),
            "fb-modes": (fb_modes, SYNC_LEVELS), "u-boot": (u_boot, ()), "modeline": (modeline, SYNC_LEVELS),
            "kernel-log": (kernel_log, SYNC_LEVELS), "xrandr": (xrandr, SYNC_LEVELS)}
DIALECTS = IN_C | IN_LINES | {"dts": (dts, EVERY_LEVEL), "zephyr": (zephyr, EVERY_LEVEL), "esphome": (esphome, ("drives_on_rise",)),
                              "edid": (edid, SYNC_LEVELS), "edid-hex": (edid_hex, SYNC_LEVELS)}


def written(dialect, **changes):
    text = DIALECTS[dialect][0](Mode(**changes))
    return text if isinstance(text, bytes) else text.encode()
