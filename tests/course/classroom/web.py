"""A student at `worksheet.html`, for the tests."""

from playwright.sync_api import expect


def open_worksheet(page, student_id):
    page.get_by_role("textbox", name="Student id").fill(student_id)
    page.get_by_role("button", name="Open").click()
    expect(page.locator("#id-message")).to_contain_text(f"“{student_id.strip()}”")


def section(page, number):
    return page.locator(f'[data-question="{number}"]')


def give(page, number, form, value):
    """Enter a value as a student would, with decimal commas."""
    place = section(page, number)
    if form.kind == "order":
        for control, letter in zip(place.get_by_role("combobox").all(), value, strict=True):
            control.select_option(letter)
    elif form.options:
        for letter in value:
            place.locator(f'input[value="{letter}"]').check()
    else:
        if form.kind == "rows":
            value = "\n".join(" ".join(map(str, row)) for row in value)
        entries = value if form.kind == "numbers" else [value]
        for box, entry in zip(place.get_by_role("textbox").all(), entries, strict=True):
            box.fill(entry if form.kind == "text" else str(entry).replace(".", ","))
