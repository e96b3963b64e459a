"""What the pages show of a plan, worked out once and kept until the plan changes."""

from functools import cached_property

from crossdock.analysis.reasons import Reasons
from crossdock.analysis.tables import Table, plan_table, transfer_table
from crossdock.analysis.transfers import Transfer, transfers
from crossdock.core.day import TruckKey
from crossdock.report.contents import Contents


class PlanView(Contents):
    @cached_property
    def reasons(self) -> Reasons:
        return Reasons(self.day, self.plan)

    @cached_property
    def trucks(self) -> Table:
        return plan_table(self.day, self.plan)

    @cached_property
    def transfer_list(self) -> Table:
        return transfer_table(self.day, self.plan)

    @cached_property
    def _transfers(self) -> list[Transfer]:
        return transfers(self.day, self.plan)

    def partners(self, key: TruckKey) -> list[TruckKey]:
        """The trucks that feed an outbound truck, or that an inbound truck feeds."""
        pairs = ((move.source.key, move.target.key) for move in self._transfers if move.source)
        return list(
            dict.fromkeys(
                source if target == key else target for source, target in pairs if key in (source, target)
            )
        )
