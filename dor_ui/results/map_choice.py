"""Which map the study is drawn on, and who is missing from it."""

import pandas as pd
import streamlit as st

from dor_core import Study
from dor_core.maps import Placement, with_geojson
from dor_core.maps.atlas import BUILT_IN, countries_with_regions
from dor_core.maps.finding import with_installed
from dor_core.maps.geojson import MEGABYTES
from dor_core.maps.installed import installed_maps
from dor_core.places.gazetteer import name_of
from dor_core.reading.vocabulary.places import is_nuts
from dor_core.wording import counted
from dor_ui import current, widgets
from dor_ui.text import plain

_NUTS_ADVICE = (
    "These look like NUTS regions, whose boundaries are not free to ship. Download them from "
    "[Eurostat](https://ec.europa.eu/eurostat/web/gisco/geodata/statistical-units/territorial-units-statistics) for "
    "the NUTS year of your data: GeoJSON, polygons (RG), scale 20M, EPSG:4326. The codes are matched for you."
)


def show(study: Study, placement: Placement | None) -> None:
    unmatched = placement.unmatched if placement else {}
    if current.is_presenting() and not unmatched:
        return
    label = "Change the map" if placement else "Add a map"
    if unmatched:
        label = f"{counted(len(unmatched), *study.noun)} not on the map"
    fold = st.expander(plain(label), icon=":material/map:", key="map_choice", on_change="rerun")
    if not fold.open:
        return
    with fold:
        if unmatched:
            remedy = "" if current.is_presenting() else " Correct the name, give a code, or use newer boundaries."
            st.caption(f"They are ranked like the others.{remedy}")
            st.dataframe(pd.DataFrame({"Name": list(unmatched), "Why": list(unmatched.values())}), hide_index=True)
        if not current.is_presenting():
            if (unmatched or not placement) and _are_nuts_regions(study):
                st.markdown(_NUTS_ADVICE)
            _controls(study)


def _are_nuts_regions(study: Study) -> bool:
    codes = study.data.codes or study.data.alternatives
    return sum(len(code or "") > 2 and is_nuts(code or "") for code in codes) > len(codes) / 2


def _controls(study: Study) -> None:
    """A choice is a kind of map, and for some kinds a name after a colon."""
    chosen = ":".join(filter(None, (study.map.kind, study.map.country))) if study.map else "auto"
    labels = {"auto": "Find it from the names", "none": "No map"}
    labels |= {"own": "The boundaries in this study"} if chosen == "own" else {}
    labels |= {f"installed:{name}": name for name in installed_maps()} | BUILT_IN
    labels |= {f"regions:{code}": f"{name}: regions" for code, name in countries_with_regions().items()}
    labels.setdefault(chosen, f"{name_of(chosen[-2:])}: regions")
    widgets.bound(st.selectbox, "Map", "map_kind", chosen, _on_map, options=list(labels), format_func=labels.get)
    st.file_uploader(
        "Or your own boundaries (GeoJSON), with each area's name or code among its properties",
        type=["geojson", "json"],
        max_upload_size=MEGABYTES,
        key="map_file",
        on_change=_take_file,
    )


def _on_map(study: Study, choice: str) -> Study:
    kind, _, name = choice.partition(":")
    if kind == "installed":
        return with_installed(study, name)
    return study.replace(map=None if kind == "auto" else {"kind": kind, "country": name or None})


def _take_file() -> None:
    if file := st.session_state["map_file"]:
        current.edit(lambda study: with_geojson(study, file.getvalue()))
