"""The maps that a host has installed for everyone: the GeoJSON files in the folder `DOR_MAPS`."""

import logging
import os
from functools import lru_cache
from pathlib import Path

from dor_core.errors import DorError
from dor_core.maps.geojson import Boundaries, read_boundaries


def installed_maps() -> dict[str, Path]:
    """By the name of the file, without its ending."""
    folder = os.environ.get("DOR_MAPS", "").strip()
    if not folder:
        return {}
    if not Path(folder).is_dir():
        _warn(f"DOR_MAPS is '{folder}', which is no folder.")
        return {}
    return {path.stem: path for path in sorted(Path(folder).iterdir()) if path.suffix.lower() in (".geojson", ".json")}


@lru_cache(maxsize=4)
def boundaries_in(path: Path) -> Boundaries:
    try:
        return read_boundaries(path.read_bytes())
    except (DorError, OSError) as error:
        reason = error.strerror if isinstance(error, OSError) else error
        message = f"The installed map '{path.name}' cannot be used. {reason}"
        _warn(message)
        raise DorError(message) from error


@lru_cache
def _warn(message: str) -> None:
    """Once, in the host's log: a visitor can do nothing about it."""
    logging.getLogger(__name__).warning(message)
