import json

import pytest

from packyard.cli import main


class Shell:
    def __init__(self, capsys):
        self.capsys = capsys

    def text(self, *words):
        status = main([str(word) for word in words])
        output = self.capsys.readouterr()
        assert status == 0, output.err
        return output.out

    def json(self, *words):
        return json.loads(self.text(*words, "--json"))

    def refusal(self, *words):
        assert main([str(word) for word in words]) == 2
        output = self.capsys.readouterr()
        assert output.out == ""
        return output.err


@pytest.fixture
def shell(capsys):
    return Shell(capsys)
