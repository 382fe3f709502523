import pytest

from publishing import notebooks, runner


@pytest.fixture(scope="session")
def layouts():
    """Each chapter's explorer as the built book has it, stored results included."""
    chapters = notebooks.chapters()
    if not all(runner.stored_run(chapter).exists() for chapter in chapters):
        pytest.skip("the chapters have not been run: make book")
    records = (
        (chapter.stem, notebooks.record(output))
        for chapter in chapters
        for output in notebooks.outputs(runner.executed(chapter))
    )
    return {name: record["explorer"] for name, record in records if "explorer" in record}
