"""The explorers and widgets in Firefox."""

import pytest

from tests.support.browsers import firefox, needs_firefox
from tests.website.test_site import each_lesson, open_lesson, try_every_control

pytestmark = needs_firefox


@pytest.fixture(scope="module")
def browser():
    with firefox() as browser:
        yield browser


@each_lesson
def test_every_control_of_a_lesson_changes_its_picture(page, address, lesson):
    open_lesson(page, address, lesson)
    try_every_control(page)
