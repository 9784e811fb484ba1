"""A question's picture survives the way through Markdown."""

from html.parser import HTMLParser

from dpnsga3_core.course.checking.form import number
from dpnsga3_core.course.checking.presenting import as_html, posed
from dpnsga3_core.course.checking.question import Question


def test_any_alt_text_stays_inside_the_pictures_tag():
    alt = 'A\'s "line" has f < 1 & g > 0.\n\nB is *above* it.'
    tags, parser = {}, HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.update({tag: dict(attributes)})
    parser.feed(as_html(posed(Question("Which?", number(), 1, "", svg="<svg/>", alt=alt))))
    assert tags["img"]["alt"] == alt
