import json
import subprocess
import sys

import pytest

from tests.support import ROOT

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="It forks.")


def kill(folder, times):
    """The assertions are in `kills.verify`. This raises if a run is lost, doubled or not whole."""
    command = [sys.executable, "-m", "tests.store.kills", folder, str(times)]
    return json.loads(subprocess.check_output(command, cwd=ROOT))


def test_a_few_kills_lose_no_finished_run(tmp_path):
    kill(tmp_path, 8)


@pytest.mark.soak
def test_1000_kills_lose_no_finished_run(tmp_path):
    print(counts := kill(tmp_path, 1000))
    for moment in ("during creation", "during conversion", "with a log left", "of which waited"):
        assert counts[moment] >= 10
