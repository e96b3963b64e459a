from crossdock.io.samples import app_folder

SAMPLES = app_folder() / "sample_data"
MATRICES = [SAMPLES / "inbound.csv", SAMPLES / "outbound.csv"]
