"""Fits the pages to the screen, and tells the charts how wide they will be."""

from importlib.resources import files

import streamlit as st

_LAPTOP_PIXELS = 1300
_STYLE = f"<style>{files('crossdock.ui.widgets').joinpath('screen.css').read_text(encoding='utf-8')}</style>"
_ruler = st.components.v2.component(
    "ruler", js=files("crossdock.ui.widgets").joinpath("screen.js").read_text(encoding="utf-8")
)


def fit_to_screen() -> None:
    def keep() -> None:
        st.session_state.page_pixels = min(
            4000, max(280, int(st.session_state.ruler["pixels"] or _LAPTOP_PIXELS))
        )

    st.html(_STYLE)
    _ruler(key="ruler", data=page_pixels(), on_pixels_change=keep)


def page_pixels() -> int:
    """About how wide a chart across the whole page is."""
    return int(st.session_state.get("page_pixels", _LAPTOP_PIXELS))
