# SPDX-License-Identifier: GPL-3.0-or-later
"""Configuring and installing, and using the result by the install's own advice alone."""

import os
import re
import shutil
import site
import sys
import unittest
from pathlib import Path

from gnuradio import gr
from support import MODULE, SCRATCH, command

CMAKE, BUILD = os.environ["CMAKE_COMMAND"], Path(os.environ["MODULE_BUILD_DIR"])
CACHE = dict(re.findall(r"^(\w+):\w+=(.*)$", (BUILD / "CMakeCache.txt").read_text(), re.M))
BARE = {name: os.environ[name] for name in ("PATH", "HOME")}


class Installed(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.prefix = SCRATCH / "a prefix"
        # Naming the component leaves alone the manifest of the user's own install.
        install = [CMAKE, "--install", BUILD, "--component", "Unspecified", "--prefix", cls.prefix]
        cls.advice = "\n".join(re.findall(r"^ *export .*", command(*install, env=BARE), re.M))

    def shell(self, script, *arguments):
        return command(
            "sh", "-ec", f"{self.advice}\n{script}", "sh", *arguments, env=BARE, cwd=SCRATCH
        )

    def test_it_imports_first_in_a_fresh_interpreter_without_the_build_tree(self):
        program = "from gnuradio import polarssd; print(open('/proc/self/maps').read())"
        maps = self.shell('"$1" -c "$2"', sys.executable, program)
        loaded = {Path(path) for path in re.findall(r" (/.*)$", maps, re.M)}
        ours = [path for path in loaded if "polarssd" in path.name]
        self.assertEqual(len(ours), 3, ours)
        for path in ours:
            found_installed = not (BUILD / "checkout").exists() and path.match("libpolarssd.*")
            self.assertTrue(found_installed or self.prefix in path.parents, path)

    def test_grc_finds_the_blocks_and_an_installed_example_runs(self):
        example = self.prefix / "share/gnuradio/examples/polarssd/packets.grc"
        output = self.shell(
            'grcc -o generated "$1"; "$2" generated/packets.py', example, sys.executable
        )
        self.assertIn("10 accepted", output)

    def test_a_cmake_project_links_against_it(self):
        project = SCRATCH / "consumer"
        project.mkdir()
        (project / "CMakeLists.txt").write_text(
            "cmake_minimum_required(VERSION 3.18)\n"
            "project(consumer C CXX)\n"
            "find_package(gnuradio-polarssd REQUIRED)\n"
            "add_executable(consumer main.cc)\n"
            "target_link_libraries(consumer gnuradio::gnuradio-polarssd)\n"
        )
        (project / "main.cc").write_text(
            "#include <gnuradio/polarssd/spec.h>\n"
            "#include <cstdio>\n"
            'int main() { std::printf("%d", gr::polarssd::length("rm:64:42")); }\n'
        )
        command(CMAKE, "-S", project, "-B", project, f"-DCMAKE_PREFIX_PATH={self.prefix}", env=BARE)
        command(CMAKE, "--build", project, env=BARE)
        self.assertEqual(command(project / "consumer", env=BARE), "64")


class Configured(unittest.TestCase):
    """A copy of the source with a comment added to each public header, set up for /usr/local."""

    @classmethod
    def setUpClass(cls):
        checkout = SCRATCH / "checkout"
        source, cls.build = checkout / "gr-polarssd", checkout / "build"
        shutil.copytree(MODULE, source, ignore=shutil.ignore_patterns("build*"))
        (checkout / "include").symlink_to(MODULE.parent / "include")
        for header in source.glob("include/gnuradio/polarssd/*.h"):
            header.write_text(header.read_text() + "// A comment.\n")
        settings = ("polarssd_DIR", "POLARSSD_BUILD_DIR", "POLARSSD_FROM_CHECKOUT")
        same_library = [f"-D{name}={CACHE[name]}" for name in settings if name in CACHE]
        command(CMAKE, "-S", source, "-B", cls.build, *same_library, env=BARE)

    def destinations(self, directory):
        script = (self.build / directory / "cmake_install.cmake").read_text()
        found = re.findall(r'DESTINATION "\$\{CMAKE_INSTALL_PREFIX\}(.*?)"', script)
        return {Path("/usr/local" + each) for each in found}

    @unittest.skipUnless(gr.__file__.startswith("/usr/lib/"), "GNU Radio has a prefix of its own")
    def test_usr_local_needs_no_setting(self):
        [package] = self.destinations("python")
        self.assertIn(str(package.parent.parent), site.getsitepackages())
        [blocks] = self.destinations("grc")
        self.assertIn(
            str(blocks), gr.prefs().get_string("grc", "global_blocks_path", "").split(":")
        )


if __name__ == "__main__":
    unittest.main()
