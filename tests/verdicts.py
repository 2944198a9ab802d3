"""For tests that a claim is not proved. Running out of time would pass such a test, and show nothing."""

OUT_OF_TIME = "out of time"


def verdict_in_time(result):
    """The verdict, which must not be for want of time. Compare it with the one that is expected."""
    assert OUT_OF_TIME not in result.reason, result
    return result.verdict
