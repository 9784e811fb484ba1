"""Wrap HTML of your own in the classroom's page. The classroom's pages extend its template."""

from markupsafe import Markup

from ._pages import render_page


def page(title: str, body: str, style: str = "") -> str:
    return render_page("page.html", title=title, body=Markup(body), style=Markup(style))


def section(title: str, aside: str, body: str) -> str:
    return render_page("section.html", heading=title, aside=aside, body=Markup(body))
