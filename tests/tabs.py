"""A lab in a browser's tab, without the browser. It keeps the record as keeper.js does."""

import json
import re

_UNKNOWN = object()


class Storage:
    def __init__(self, record=None):
        self.text = record and json.dumps(record)

    def read(self):
        return self.text and json.loads(self.text)


class Tab:
    def __init__(self, make_lab, storage, query="", left_link=False):
        self._make_lab, self.storage, self.query = make_lab, storage, query
        self.left_link = left_link
        self.lab, self.slots, self.disabled = make_lab(), {}, []
        self._told, self.under_way = _UNKNOWN, None
        self.do("open", 880, query=query, leftLink=left_link)

    def reloaded(self):
        return Tab(self._make_lab, self.storage, self.query, self.left_link)

    def send(self, action, value=None, **more):
        """Send a message, and leave its patch under way."""
        message = {"action": action, "value": value} | more
        if self.storage.text != self._told:
            self._told, message["stored"] = self.storage.text, self.storage.read()
        self.under_way = json.loads(json.dumps(self.lab.view.answer(message)))

    def receive(self):
        """Take the patch that is under way, and tell whether it was written to the storage."""
        self.patch, self.under_way = self.under_way, None
        self.slots |= self.patch.get("slots", {})
        self.disabled = self.patch.get("disabled", self.disabled)
        if "store" not in self.patch:
            return False
        self.left_link = bool(self.query)
        if self.storage.text != self._told:
            self._told = _UNKNOWN
            self.do("sync")
            return False
        self._told = self.storage.text = self.patch["store"] and json.dumps(self.patch["store"])
        return True

    def do(self, action, value=None, **more):
        self.send(action, value, **more)
        self.receive()
        return self

    def ways_back(self, slot="earlier"):
        """Return the values of the buttons that bring back a saved position."""
        return re.findall(r'data-action="back" value="(.*?)"', self.slots[slot])
