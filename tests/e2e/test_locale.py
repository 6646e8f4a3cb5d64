"""The user's locale changes nothing that the program reads or writes. front/api/test_locale.c has the library's case."""
import os
import subprocess

from program import ProgramTest
from waves import SMALL_SYNCED

TURKISH = "tr_TR.ISO-8859-9"


class Locale(ProgramTest):
    def test_a_decimal_comma_and_a_dotless_i_change_nothing(self):
        subprocess.run(["localedef", "-i", "tr_TR", "-f", "ISO-8859-9", self.folder / TURKISH], check=True)
        turkish = os.environ | {"LOCPATH": str(self.folder), "LC_ALL": TURKISH}
        self.assertEqual(subprocess.check_output(["locale", "decimal_point"], env=turkish), b",\n")
        (self.folder / "scope.csv").write_text("TIME,VIN (V)\n0,12.25\n0.0015,14.125\n")
        for shown, *args in [
            ("14.125 V", "check", "scope.csv", "--panel", "tcg104", "--strap", "MODE=HIGH", "--verbose"),
            ("14.125", "check", "scope.csv", "--panel", "tcg104", "--offset", "scope.csv=0.5ms", "--json", "-"),
            ("12.25", "probe", "scope.csv"),
            ("15.7 us", "panels", "tcg104"),
            ("$var", "gen", "--panel", SMALL_SYNCED, "--clock", "10.5MHz", "--format", "vcd", "-o", "-"),
        ]:
            plain = self.run_vpanel(*args, env=os.environ | {"LC_ALL": "C"}).stdout
            self.assertIn(shown, plain)
            self.assertEqual(self.run_vpanel(*args, env=turkish).stdout, plain)
