from crossdock.cli import run

run()
