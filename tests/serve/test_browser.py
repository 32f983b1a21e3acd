"""An author's session, in Chromium. Nothing here reloads a page: the page does that itself."""

from playwright.sync_api import expect

from kit import commit, spec, write

MARKUP = "<img src=x onerror=document.title='ran'> </script>"


def save(mileage="200000 km", top=None, **changes):
    life = {"mileage": mileage, "cycles_per_km": 9.69}
    top = {"extends": "../common/_base.yaml"} | (top or {})
    spec(name="specs/a.yaml", top=top, life=life, **({"confidence": None} | changes))


def test_an_authors_session(serve, page):
    faults = []
    page.on("pageerror", lambda fault: faults.append(fault))
    write("common/_base.yaml", "tests: {t: {confidence: 60%}}")
    save()
    commit()
    server = serve("specs")
    page.goto(server.address)
    document, panel = page.locator("main"), page.locator("#bogey-panel")
    page.locator("main a[href$='procedure.html']").first.click()
    expect(document).to_contain_text("2,170,960")
    expect(panel).to_contain_text("No requirement differs from HEAD.")

    # Half the mileage is half of the paper's 2,170,959.3 cycles. The reader's place on the page is kept.
    page.evaluate("scrollTo(0, 500)")
    save("100000 km")
    expect(document).to_contain_text("1,085,480")
    expect(document).not_to_contain_text("2,170,960")
    page.wait_for_function("Math.abs(scrollY - 500) < 100")
    page.get_by_text("Changed since HEAD: S (looser)").click()
    expect(panel.get_by_role("cell", name="100,000 km")).to_be_visible()

    # An error in a fragment outside the served folder shows over the last good page, with its text as text.
    write("common/_base.yaml", f'tests: {{t: {{confidence: "{MARKUP}"}}}}')
    expect(panel.locator("#bogey-errors pre")).to_be_in_viewport()
    expect(panel).to_contain_text("common/_base.yaml:1:25: error")
    expect(panel).to_contain_text(MARKUP)
    expect(document).to_contain_text("1,085,480")
    write("common/_base.yaml", "tests: {t: {confidence: 60%}}")
    expect(panel.locator("#bogey-errors")).to_have_count(0)

    # A revision renames the file, and the page follows. The diff stays open, and holds text as text too.
    page.evaluate("scrollTo(0, 700)")
    save("100000 km", {"revision": "B", "title": MARKUP})
    page.wait_for_url("**/S_revB_procedure.html")
    page.wait_for_function("Math.abs(scrollY - 700) < 100")
    expect(panel.locator("#bogey-changes h3")).to_contain_text(MARKUP)
    expect(panel.locator("#bogey-changes h3")).to_be_visible()
    assert (panel.locator("img").count(), page.title() == "ran") == (0, False)

    commit()
    expect(panel).to_contain_text("No requirement differs from HEAD.")
    expect(panel).to_have_css("position", "fixed")
    expect(panel.get_by_text("does not answer")).to_be_hidden()

    page.get_by_role("link", name="All specs").click()
    spec(name="specs/new/b.yaml", top={"id": "N", "title": "A second part"})
    expect(document).to_contain_text("A second part")

    # A save leaves the index's filters as they were.
    page.locator("input[name=words]").fill("survive nothing")
    page.locator("select[name=document]").select_option("N")
    spec(name="specs/new/b.yaml", top={"id": "N", "title": "A renamed part"})
    expect(document).to_contain_text("A renamed part")
    expect(page.locator("input[name=words]")).to_have_value("survive nothing")
    expect(page.locator("select[name=document]")).to_have_value("N")
    expect(page.get_by_text("No test matches.")).to_be_visible()
    assert server.stop() == 0
    expect(panel.get_by_text("does not answer")).to_be_visible()
    assert faults == []
