"""One faulty trace and one set of options give the same report through every front end that reads files."""
import ctypes
import json

from installed import prefix
from program import ProgramTest, with_status

OPTIONS = [("signal", "g=none"), ("waive", "h.period"), ("require", "h.active"), ("sample-rate", "500MHz"), ("strict", None)]
VECTOR = {"signals": {"g": "none"}, "waive": ["h.period"], "require": ["h.active"], "sample_rate": "500MHz", "strict": True}


def report_from_library(trace):
    library = ctypes.CDLL(prefix() / "lib/libvpanel.so")
    library.vpanel_open.restype = ctypes.c_void_p
    library.vpanel_set_option.restype = library.vpanel_check_file.restype = ctypes.c_bool
    library.vpanel_get_report.restype = library.vpanel_message.restype = ctypes.c_char_p
    panel = ctypes.c_void_p(library.vpanel_open(b"tcg043", None, ctypes.c_size_t(0)))
    for name, value in OPTIONS:
        assert library.vpanel_set_option(panel, name.encode(), value and value.encode()), library.vpanel_message(panel)
    assert library.vpanel_check_file(panel, bytes(trace)), library.vpanel_message(panel)
    report = library.vpanel_get_report(panel, b"json").decode()
    library.vpanel_close(panel)
    return report


class FrontEnds(ProgramTest):
    def test_the_command_line_the_library_and_a_vector_give_the_same_json(self):
        trace = self.folder / "faulty.vcd"
        self.succeed("gen", "--panel", "tcg043", "--fault", "h.period", "-o", trace)
        flags = [f"--{name}={value}" if value else f"--{name}" for name, value in OPTIONS]
        from_command_line = self.run_vpanel("check", trace, "--panel", "tcg043", *flags, "--json", "-").stdout
        report = json.loads(from_command_line)
        self.assertEqual((report["verdict"], with_status(report, "waived")), ("fail", {"h.period"}))

        self.assertEqual(report_from_library(trace), from_command_line)

        vector = {"format": 1, "panel": "tcg043", "trace": str(trace), **VECTOR, "expect": {"verdict": "fail"}}
        (self.folder / "vector.json").write_text(json.dumps(vector))
        self.succeed("test", "vector.json", "--reports", "reports")
        self.assertEqual([path.read_text() for path in (self.folder / "reports").iterdir()], [from_command_line])

    def test_a_report_beside_the_vectors_is_skipped_but_a_vector_with_one_of_its_keys_is_not(self):
        vector = {"format": 1, "panel": "tcg043", "generate": {}, "expect": {"verdict": "pass"}}
        (self.folder / "good.json").write_text(json.dumps(vector))
        self.succeed("test", ".", "--reports", "reports")
        self.assertIn("1 case: 1 passed", self.succeed("test", "."))
        for key in "whole_frames", "duration_ps":
            (self.folder / "misplaced.json").write_text(json.dumps({**vector, key: 1}))
            done = self.run_vpanel("test", ".")
            self.assertEqual(done.returncode, 2, done.stdout)
            self.assertIn(key, done.stdout)
