"""Replanning from facts. The rules bind only what is still to come."""

from crossdock.whatif.by_log.standing import standing_by_log

__all__ = ["standing_by_log"]
