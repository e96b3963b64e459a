"""After a replan: the two answers side by side, the change sheet, and the new plan against the old."""

from functools import partial

import streamlit as st

from crossdock.analysis.compare import comparison
from crossdock.analysis.compare.lateness import newly_late
from crossdock.analysis.compare.moves import count_moves
from crossdock.analysis.figures.headline import plan_sentence
from crossdock.analysis.figures.verdict import remarks_in, short_text
from crossdock.core.values.words import counted
from crossdock.report.contents import Contents
from crossdock.report.formats import change_sheet_name
from crossdock.report.printouts.change_sheet import change_sheet
from crossdock.ui.state.view import PlanView
from crossdock.ui.state.workspace import Workspace
from crossdock.ui.widgets.elements import notice, proof_mark, warning_notices
from crossdock.ui.widgets.side_by_side import figures_and_charts
from crossdock.whatif.answers import Replan

_MOST_LATE = 4


def outcome(workspace: Workspace, view: PlanView, before: comparison.Planned) -> None:
    after, answers = (view.day, view.plan), workspace.answers
    if news := [*comparison.what_changed(before, after), *remarks_in(view.result)]:
        notice("plain", "What changed:", " ".join(news))
    warning_notices(view.result)
    if answers and answers.differ:
        titles = ("Move only what must move", "Best plan from here")
        for column, title, answer in zip(st.columns(2), titles, answers, strict=True):
            with column:
                _card(workspace, title, answer)
        st.text(f"The best plan from here {answers.trade_off}.")
    else:
        with st.container(horizontal=True, vertical_alignment="center", key="headline"):
            notice(
                "info",
                f"{comparison.moved_sentence(before[1], after)} {view.headline}",
                f"The new plan {comparison.effect(before, after)}.",
            )
            proof_mark(view.result, view.proof, "proof")
    if late := newly_late(before, after):
        told = [
            f"{one.key[1]} {one.words}. {view.reasons.of(view.plan.by_key[one.key])[-1]}"
            for one in late[:_MOST_LATE]
        ]
        more = [f"The change sheet names {len(late) - _MOST_LATE:,} more."] if late[_MOST_LATE:] else []
        notice("warning", "Now late:", *told, *more)
    change_sheet_button(view)
    figures_and_charts(before, after, ("Before", "After"), "replan", "Before")


def change_sheet_button(view: PlanView) -> None:
    st.download_button(
        f"Change sheet ({view.issue.label})",
        partial(change_sheet, view),
        change_sheet_name(view),
        icon=":material/print:",
        on_click="ignore",
    )


def _card(workspace: Workspace, title: str, answer: Replan) -> None:
    result, count = answer.result, count_moves(answer.moves)
    if result.plan is None:
        return
    only_door = count.trucks - count.times
    in_use = result is workspace.work.result
    notice(
        "info" if in_use else "plain",
        title,
        f"{counted(count.trucks, 'truck')} moved"
        + f": {count.times:,} to another time, {only_door:,} only to another door" * bool(only_door)
        + ".",
        plan_sentence(answer.day, result.plan),
        *[f"Short: {short_text(result.plan)}."] * bool(result.plan.short),
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(
            "In use" if in_use else "Use this plan",
            key=title,
            disabled=in_use,
            on_click=workspace.choose,
            args=[result],
        )
        proof_mark(result, Contents(answer.day, result, result.plan).proof, f"proof_{title}")
