from playwright.sync_api import expect

from core import Store
from tests.browser.test_pages import chart_with, choose, click, heading, settled

LOG = """Gizmo,Start,End,Operator,Kind
Saw,3/2/2026 06:00,3/2/2026 06:30,Ann,Set-up
Press,3/2/2026 06:10,3/2/2026 06:40,Ann,Set-up
Saw,3/2/2026 06:30,3/2/2026 11:00,Bo,Running
Press,3/3/2026 07:00,3/3/2026 07:20,Cy,Set-up
Saw,3/3/2026 09:00,3/3/2026 09:20,Di,Set-up
"""


def test_a_log_is_read_after_one_round_of_questions(page):
    page.goto("/")
    click(page, "Bring a list or log")
    file = {"name": "log.csv", "mimeType": "text/csv", "buffer": LOG.encode()}
    page.locator("input[type=file]").set_input_files(file)
    for question in ('"machine" is missing', "may a task wait", "day or the month"):
        expect(page.get_by_text(question).first).to_be_visible()
    choose(page, "Meaning of Gizmo", "Machine")
    choose(page, "What comes first in a date?", "month-first")
    settled(page)
    page.get_by_role("spinbutton", name="may wait").fill("5")
    page.keyboard.press("Enter")
    expect(page.get_by_text("Understood: 5 tasks on 2 machines")).to_be_visible()
    expect(page.get_by_text("cannot all be hands-on time")).to_be_visible()
    expect(chart_with(page, "Press")).to_be_visible()

    choose(page, "Choose them by", "Kind")
    page.keyboard.press("Tab")
    page.get_by_text("Running · 1").click()
    expect(page.get_by_text("Understood: 4 tasks on 2 machines")).to_be_visible()
    click(page, "Save and show the saving")
    # The first two set-ups overlap by more than they may wait.
    heading(page, "The work needs 2 workers")
    assert Store().query("FROM instances")["name"].tolist() == ["log"]
