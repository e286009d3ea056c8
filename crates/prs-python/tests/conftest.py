import hashlib
import os
import subprocess

import pytest


@pytest.fixture(scope="session")
def noise():
    """So many bytes of a good generator, the same on every run."""
    return lambda count, seed=b"prs": hashlib.shake_128(seed).digest(count)


@pytest.fixture(scope="session")
def command():
    """The output of the prs command, which PRS_COMMAND names."""
    path = os.environ.get("PRS_COMMAND")
    if path is None:
        pytest.skip("PRS_COMMAND is not set")

    def run(*arguments):
        done = subprocess.run([path, *map(str, arguments)], capture_output=True, text=True)
        assert done.returncode in (0, 1), done.stderr
        return done.stdout

    return run
