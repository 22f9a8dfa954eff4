"""Set DOR up in .venv and run it, with nothing but Python 3.11 or later.

python run.py                  the dashboard
python run.py test             the tests, without those in a browser
python run.py test ARGS        pytest with these ARGS; `tests` runs them all
python run.py COMMAND [ARGS]   any `dor` command, such as `run italy`
"""

import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = str(VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))
# A file's tests stay together, since they share servers and analyses.
IN_PARALLEL = ["--numprocesses=auto", "--maxprocesses=8", "--dist=loadfile"]


def set_up(extras: str) -> None:
    stamp, wanted = VENV / f"installed{extras}.toml", (ROOT / "pyproject.toml").read_bytes()
    if stamp.exists() and stamp.read_bytes() == wanted:
        return
    print("Installing DOR's libraries into .venv. This takes a few minutes, once.", file=sys.stderr, flush=True)
    if not Path(PYTHON).with_name("pip.exe" if os.name == "nt" else "pip").exists():
        venv.create(VENV, with_pip=True, symlinks=os.name != "nt")
    install = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--editable", f".{extras}"]
    if subprocess.call(install, cwd=ROOT, stdout=sys.stderr):
        sys.exit("The libraries could not be installed. Check the network and the message above, then run this again.")
    stamp.write_bytes(wanted)


def selection(arguments: list[str]) -> list[str]:
    """Leave out, and name, the slowest tests and those whose system program is missing. CI leaves out nothing."""
    if os.environ.get("CI"):
        return []
    present = {
        "browser": shutil.which("chromium") or shutil.which("chromium-browser"),
        "nginx": shutil.which("nginx") or Path("/usr/sbin/nginx").exists(),
        "pgbouncer": shutil.which("pgbouncer") or Path("/usr/sbin/pgbouncer").exists(),
        "postgres": shutil.which("initdb") or any(Path("/usr/lib/postgresql").glob("*/bin/initdb")),
    }
    left_out = [marker for marker, found in present.items() if not found]
    if left_out:
        print(f"Leaving out the tests marked {', '.join(left_out)}: their programs are not installed.", flush=True)
    if not arguments:
        print("Leaving out the browser tests, which are slow. `python run.py test tests` runs them too.", flush=True)
        left_out.append("browser")
    return ["-m", " and ".join(f"not {marker}" for marker in left_out)] if left_out else []


def main(arguments: list[str]) -> int:
    if tuple(sys.version_info) < (3, 11):
        sys.exit("DOR needs Python 3.11 or later.")
    if arguments[:1] == ["test"]:
        set_up("[test,lint]")
        os.chdir(ROOT)
        command = [PYTHON, "-m", "pytest", *IN_PARALLEL, *selection(arguments[1:]), *arguments[1:]]
    else:
        set_up("")
        serving = not arguments or arguments[0].startswith(("--port", "--host"))
        command = [PYTHON, "-m", "dor_core", *["serve"] * serving, *arguments]
    if os.name == "posix":
        os.execv(PYTHON, command)
    return subprocess.call(command)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
