"""What the website's tests share."""

from playwright.sync_api import Page

from website.fetching import fetched

PHONE = {"width": 360, "height": 740}


def serious_faults(page: Page) -> list[str]:
    """What axe-core finds on the page that is serious or worse."""
    page.add_script_tag(path=fetched() / "node_modules" / "axe-core" / "axe.min.js")
    return [
        f"{fault['id']}: {node['html']:.200} {node['failureSummary']}"
        for fault in page.evaluate("axe.run({ resultTypes: ['violations'] })")["violations"]
        for node in fault["nodes"]
        if node["impact"] in ("serious", "critical")
    ]
