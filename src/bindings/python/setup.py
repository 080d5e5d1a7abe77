"""Builds the C core with its own makefile, and links the extension module against it."""

import os
import shlex
import shutil
import subprocess
import sysconfig
from pathlib import Path
from typing import Any

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.sdist import sdist


class BuildWithCore(build_ext):
    def build_extension(self, extension: Extension) -> None:
        out = Path(self.build_temp, "core")
        settings = {
            "OUT": str(out),
            "VERSION": self.distribution.get_version(),
            "CC": os.environ.get("CC", sysconfig.get_config_var("CC")),
            "CFLAGS": os.environ.get("CFLAGS", "-O2"),
        }
        assignments = [f"{name}={value}" for name, value in settings.items()]
        subprocess.run(["make", "-s", f"-j{os.cpu_count() or 1}", "-f", "core/core.mk", *assignments], check=True)

        extension.extra_compile_args = shlex.split((out / "cflags").read_text())
        extension.extra_objects = extension.depends = [str(out / "libcore.a")]
        extension.extra_link_args = shlex.split((out / "libs").read_text())
        super().build_extension(extension)


class SourceWithoutLinks(sdist):
    """In a clone, the core is a set of links, and the source package needs what they point to."""

    def copy_file(self, infile: str, outfile: str, *_options: Any, **_named: Any) -> tuple[str, bool]:
        return shutil.copy(infile, outfile), True


setup(
    ext_modules=[Extension("steq._core", ["extension.c"])],
    cmdclass={"build_ext": BuildWithCore, "sdist": SourceWithoutLinks},
)
