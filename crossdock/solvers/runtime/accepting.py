"""Each method that proves something lists the fields that it accepts. Any other field in use turns it off."""

from dataclasses import dataclass

from crossdock.core.day import Day


@dataclass(frozen=True)
class Accepts:
    """`names` are fields of a day, truck or door, with spaces between them."""

    names: str

    def refused(self, day: Day) -> list[str]:
        """The day's rules that the method has not opted in to, in a planner's words."""
        known = self.names.split()
        others = (field for field in day.fields_in_use if field.binds and field.name not in known)
        return list(dict.fromkeys(field.rule or field.label.lower() for field in others))

    def takes(self, day: Day) -> bool:
        return not self.refused(day)
