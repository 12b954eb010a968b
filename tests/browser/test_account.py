"""One's own account, the end of a login, and the API's docs."""

from datetime import datetime

import pyotp
from playwright.sync_api import expect

from tests.browser.walk import Walk
from tests.processes import ADMINISTRATOR_PASSWORD as PASSWORD
from tests.processes import init, running


def test_codes_a_token_in_the_docs_and_a_form_that_outlasts_its_login(page, tmp_path):
    init(home := tmp_path / "home").check_returncode()
    with running(home, "serve", "--port", "0") as server:
        walk = Walk(page, server.address, tmp_path)
        login = {"User name": "administrator", "Password": PASSWORD}
        page.on("request", lambda request: request.url.startswith((server.address, "data:")) or page.close())
        page.goto(server.address)
        walk.fill(login)
        page.look("login")
        walk.click("Log in", "administrator", "Set up one-time codes")
        app = pyotp.TOTP(page.locator("main code").inner_text())
        walk.fill({"One-time code": app.now(), "Your password": PASSWORD})
        page.look("codes")
        walk.click("Switch them on")
        walk.fill({"Name": "Docs", "Your password": PASSWORD})
        walk.click("Make the token")
        token = page.locator("main code").inner_text()
        page.look("account")

        walk.click("Settings")
        walk.fill({"Address": "1 Example Street", "Reason for the change": "Founded"})
        page.context.clear_cookies()
        page.evaluate("window.dispatchEvent(new Event('focus'))")
        expect(page.get_by_role("dialog")).to_contain_text("You are logged out")
        page.look("logged-out")
        with page.expect_popup() as opened:
            walk.click("Log in")
        other = Walk(opened.value, server.address, tmp_path)
        other.fill(login | {"One-time code": app.generate_otp(app.timecode(datetime.now()) + 1)})
        other.click("Log in")
        other.sees("Due, overdue or expiring")
        page.evaluate("window.dispatchEvent(new Event('focus'))")
        walk.click("Save")
        walk.sees("Saved.")

        walk.click("administrator", "the API's routes", "Authorize")
        page.locator(".auth-container input").fill(token)
        walk.click("Apply credentials", "Close", "laboratory")
        page.get_by_text("The laboratory's name, address and time zone.").or_(
            page.locator(".opblock-get button")
        ).first.click()
        walk.click("Try it out", "Execute")
        expect(page.locator(".live-responses-table")).to_contain_text("1 Example Street")
        page.look("api-docs")
