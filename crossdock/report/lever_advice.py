"""Whether a lever is worth pulling, as a sentence of advice."""

from typing import Literal

from crossdock.core.values.words import ordinal
from crossdock.whatif.costs import Costs, money_text
from crossdock.whatif.crew_sweep import crew_size
from crossdock.whatif.gain import Gain
from crossdock.whatif.levers import Lever, Study

PAYBACK_YEARS = 3
# One that is "for service" gains freight or departures that have no price, and too little money to pay for itself.
_Verdict = Literal["useless", "helps", "pays", "for service", "too dear"]
# For each lever: the advice to do it, and what it is called in a sentence.
_WORDS: dict[Lever, tuple[str, str]] = {
    "plan": ("Plan every day", "Planning"),
    "appointments": ("Give appointments", "Giving appointments"),
    "live": ("Load as goods come", "Loading as goods come"),
}


def _verdict(study: Study, costs: Costs, lever: Lever, gain: Gain) -> _Verdict:
    money, unpriced = costs.value(study.day, gain), costs.unpriced(study.day, gain)
    service = round(unpriced.units, 1), round(unpriced.departures, 1)
    if gain.does_less or (*service, round(money or 0), round(gain.minutes)) <= (0, 0, 0, 0):
        return "useless"
    cost = getattr(costs, lever)
    if not cost or money is None:
        return "helps"
    if _break_even(costs, lever, money) >= cost:
        return "pays"
    return "for service" if service > (0, 0) else "too dear"


def _break_even(costs: Costs, lever: Lever, money_a_day: float) -> float:
    return money_a_day if lever == "person" else money_a_day * costs.working_days * PAYBACK_YEARS


def pays(study: Study, costs: Costs, lever: Lever) -> bool:
    """As far as is known: a lever with no cost entered need only help."""
    return _verdict(study, costs, lever, study.gains[lever]) in ("helps", "pays")


def advice_on(study: Study, costs: Costs, lever: Lever) -> str:
    gain = study.gains[lever]
    verdict = _verdict(study, costs, lever, gain)
    if lever == "person":
        return _on_people(study, costs, verdict)
    if lever == "plan" and study.past and verdict == "useless":
        if _verdict(study, Costs(), lever, study.past.hindsight) == "useless":
            return "Carry on: no plan was found that beats your terminal."
        return "Plan only if you replan as trucks come: a fixed plan did no better than your terminal."
    article = "an" if study.door[0] in "io" else "a"
    do, name = _WORDS.get(lever, (f"Add {article} {study.door}", f"Another {study.door}"))
    match verdict:
        case "useless" if gain.minutes > 0 > round(gain.departures, 1):
            return f"{name} saves time on site, but makes more trucks late."
        case "useless" if lever == "door":
            return f"Keep the doors you have: one more {_no_gain(study)}."
        case "useless":
            return f"{name} {_no_gain(study)} here."
        case "too dear":
            return f"{name} would not pay within {PAYBACK_YEARS} years."
        case "for service":
            return f"{do} only for the {_service(gain)}: it would not pay within {PAYBACK_YEARS} years."
        case "helps" if lever == "door":
            if limit := _worth(study, costs, lever, gain):
                return f"{do} if it costs under {limit}, which it saves in {PAYBACK_YEARS} years."
            return f"Another door would help: make it {study.door.removesuffix(' door')}."
        case "helps" if gain.minutes < 0 or (costs.value(study.day, gain) or 0) < 0:
            return f"{do}, for the {_service(gain)}: some trucks wait longer."
        case _:
            return f"{do}."


def _on_people(study: Study, costs: Costs, verdict: _Verdict) -> str:
    size, gain = crew_size(study.day) or 0, study.gains["person"]
    one, two = ordinal(size + 1), ordinal(size + 2)
    second = _verdict(study, costs, "person", study.second_person)
    then = {
        "useless": f"{two} {_no_gain(study)}",
        "helps": f"{two} would help too",
        "pays": f"{two} would pay too",
        "for service": f"{two} would help, but not pay",
        "too dear": f"{two} would not pay",
    }[second]
    match verdict:
        case "pays":
            return f"Hire {one}; {f'{two} would not pay' if second == 'useless' else then}."
        case "helps":
            limit = _worth(study, costs, "person", gain)
            return (
                f"Hire {one} if they cost under {limit} a day; {then}."
                if limit
                else f"{one.capitalize()} would help; {then}."
            )
        case "for service":
            return f"Hire {one} only for the {_service(gain)}: they would cost more than they save."
    why = _no_gain(study) if verdict == "useless" else "would not pay"
    if second in ("helps", "pays"):
        return f"{one.capitalize()} alone {why}, but {two} would help: try larger crews."
    return f"Keep your crew of {size}: {one} {why}."


def _no_gain(study: Study) -> str:
    return "shows no gain" if study.is_proved else "shows no clear gain"


def _service(gain: Gain) -> str:
    return "freight" if gain.units > 0 else "departures" if gain.departures > 0 else "detention"


def _worth(study: Study, costs: Costs, lever: Lever, gain: Gain) -> str:
    """The most that it may cost. Empty if it saves no money."""
    money = costs.value(study.day, gain) or 0
    return money_text(study.day, _break_even(costs, lever, money)) if round(money) > 0 else ""
