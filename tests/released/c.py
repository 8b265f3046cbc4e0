"""Prints the C interface: c.py HEADER LIBRARY."""

import re
import subprocess
import sys
from pathlib import Path

header = re.sub(r"//.*", "", Path(sys.argv[1]).read_text())
for name, value in re.findall(r"^(?:#define)? +(ASSETMAP_\w+) (?:= )?(\d+)", header, re.M):
    print(name, value)
for struct in re.findall(r"^typedef struct \w+ (?:\{.*?\} )?\w+;", header, re.M | re.S):
    print(*struct.split())

exported = subprocess.check_output(["nm", "--dynamic", "--defined-only", sys.argv[2]], text=True)
for result, name, parameters in re.findall(r"^(\w[\w *]*?)(\w+)\((.*?)\);", header, re.M | re.S):
    # A caller depends on the parameters' types, not on their names.
    types = [re.sub(r"(?<=[ *])\w+$", "", each.strip()).strip() for each in parameters.split(",")]
    if name in exported.split():
        print(f"{result}{name}({', '.join(types)})")
