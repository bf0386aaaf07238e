import pytest

from windteach.verify import check_file


@pytest.fixture
def claim_file(tmp_path):
    def write(content, name="claims.toml"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


@pytest.fixture
def check(claim_file):
    """The finding on one claim, whose keys are given as lines of TOML."""

    def one(formula, printed, *lines):
        keys = [f'formula = "{formula}"' if formula else "", f"printed = '''{printed}'''", *lines]
        (finding,) = check_file(claim_file("\n".join(["format = 1", "[[claim]]", 'id = "x"', *keys])))
        return finding

    return one
