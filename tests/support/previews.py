from tests.support.pages import as_filled, text_of


class Preview:
    """The preview page, used as a person would."""

    def __init__(self, client, work, response):
        self.client, self.work, self.address = client, work, response.url
        self.reload()

    def reload(self):
        self.work()
        self.page = self.client.get(self.address, follow=True)

    def press(self, button, **changes):
        values = as_filled(self.page.context["mapping"]) | as_filled(self.page.context["details"])
        values["job"] = self.page.context["upload"].job_id
        keys = {key: key if key in ("name", "truck") else f"read-{key}" for key in changes}
        self.page = self.client.post(self.address, values | {button: ""} | {keys[key]: changes[key] for key in changes})
        if self.page.status_code == 302:
            self.reload()
        return text_of(self.page)
