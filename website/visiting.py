"""Visit a built site in a browser: for its tests and its benchmarks."""

from playwright.sync_api import Error, Locator, Page

RACE_HAS_MOVED = "Number(document.querySelector('[data-playing=true]')?.dataset.moment) > 0"


def answer(page: Page, name: str, code: str) -> Locator:
    """Fill in an exercise and press Check. Returns its status, which may still be busy."""
    exercise = page.locator(f"[data-exercise={name}]")
    exercise.get_by_role("textbox").fill(code)
    exercise.get_by_role("button", name="Check").click()
    return exercise.get_by_role("status")


def verdict(status: Locator) -> str:
    """Wait for Python, and return what it says."""
    status.and_(status.page.locator(":not([data-state=busy])")).wait_for()
    return status.text_content() or ""


def watch_the_race(page: Page, address: str) -> tuple[float, int]:
    """Seconds until the front page's race has moved, and the bytes that the whole page fetches."""
    page.goto(address, wait_until="commit")
    try:
        moved = page.wait_for_function(f"{RACE_HAS_MOVED} && performance.now()")
    except Error as error:
        error.add_note(f"The race shows: {page.locator('[data-autoplay]').all_inner_texts()}")
        error.add_note(f"Script errors: {page.page_errors()}")
        error.add_note(f"Failed requests: {[each.url for each in page.requests() if each.failure]}")
        raise
    page.wait_for_load_state("networkidle")
    size = page.evaluate(
        "performance.getEntries().reduce((sum, each) => sum + (each.transferSize ?? 0), 0)"
    )
    return moved.json_value() / 1000, size
