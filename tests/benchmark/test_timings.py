from crossdock.benchmark import timings


def test_model_1_has_the_size_that_the_paper_gives():
    _, row = timings.model_sizes(["n25_m20_p15_k5"], "paper1")
    assert row[1:3] == row[3:]
