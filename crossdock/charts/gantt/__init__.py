"""The Gantt chart: `chart.py` puts it together from the marks in the other modules."""
