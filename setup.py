"""The two things that pyproject.toml cannot say: the folder map, and an optional extension."""

from glob import glob

from setuptools import Extension, find_packages, setup

FOLDERS = {"oresmith": "api"} | {
    f"oresmith.{folder}": folder for folder in ("core", "domains", "algorithms", "plugins")
}

setup(
    package_dir=FOLDERS,
    packages=[
        name
        for package, folder in FOLDERS.items()
        for name in (package, *(f"{package}.{inner}" for inner in find_packages(folder)))
    ],
    package_data={"oresmith": ["py.typed"], "oresmith.domains.modular": ["*.pyi"]},
    include_package_data=False,
    # Optional: without a compiler the install goes on, and flint does the kernel's work.
    ext_modules=[
        Extension(
            "oresmith.domains.modular._kernel",
            sources=sorted(glob("domains/modular/kernel/*.c")),
            depends=sorted(glob("domains/modular/kernel/*.h")),
            extra_compile_args=["-O3", "-std=gnu11"],
            optional=True,
        )
    ],
)
