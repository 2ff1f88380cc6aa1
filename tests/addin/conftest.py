import pytest


@pytest.fixture(scope="session")
def call_udf():
    from support.windows import windows_call_udf

    return windows_call_udf()
