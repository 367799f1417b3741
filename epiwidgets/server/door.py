"""The class code, and the cookie that tells one visitor from another."""

import re
import secrets
from typing import Any

from jupyter_server.auth.identity import IdentityProvider, User
from tornado.web import RequestHandler
from traitlets import Unicode

_LETTERS = "ABCDEFGHJKMNPQRSTUVWXYZ23456789"  # none that look alike


def new_code() -> str:
    """Return a code that is easy to copy from a board, with 40 bits against guessing."""
    return "-".join("".join(secrets.choice(_LETTERS) for _ in range(4)) for _ in range(2))


def _plain(code: str) -> bytes:
    return re.sub(r"[\s-]", "", code).upper().encode()


class Door(IdentityProvider):
    """Gives each browser a name of its own: at once, or in return for the code if there is one."""

    code = Unicode(config=True)

    def get_user(self, handler: RequestHandler) -> User | None:
        if name := handler.get_signed_cookie(self.cookie(handler)):
            return User(name.decode())
        if self.code:
            return None
        # A page that stayed open over a restart still asks after its kernel. A cookie in the reply
        # could replace the one that the next page has just been given, and cut off that page.
        if "kernel_id" in (handler.path_kwargs or {}):
            return User(secrets.token_hex(16))
        return self._let_in(handler)

    def knows(self, handler: RequestHandler) -> bool:
        """Tell whether a request brought its cookie, and was not given one only now."""
        return bool(handler.get_signed_cookie(self.cookie(handler)))

    def join(self, handler: RequestHandler, code: str) -> bool:
        """Let a visitor in if the code is right."""
        right = secrets.compare_digest(_plain(code), _plain(self.code))
        return right and bool(self._let_in(handler))

    def _let_in(self, handler: RequestHandler) -> User:
        name = secrets.token_hex(16)
        # It outlasts the browser's window, as the answers do, or the board would count them twice.
        handler.set_signed_cookie(self.cookie(handler), name, httponly=True, samesite="Lax")
        return User(name)

    def cookie(self, handler: RequestHandler) -> str:
        """Return the cookie's name."""
        return "epiwidgets-" + re.sub(r"\W", "-", handler.request.host)  # cookies ignore ports

    def get_handlers(self) -> list[Any]:
        return []
