"""The cookie by which a browser is known."""

import re

from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

COOKIE = "crossdock_browser"
# The longest that browsers allow. Each visit renews it.
_SECONDS = 400 * 24 * 3600
_RENEWAL = "/keep-cookie"


def is_secret(text: str) -> bool:
    return bool(re.fullmatch("[0-9a-f]{32}", text))


def script_to_set(secret: str) -> str:
    """A page cannot send a header, so a script sets it. Safari drops such a cookie in a week, unless a server renews it."""
    cookie = f"{COOKIE}={secret}; path=/; max-age={_SECONDS}; samesite=lax"
    return (
        f'<script>document.cookie = "{cookie}" + (location.protocol == "https:" ? "; secure" : "");'
        f'fetch("{_RENEWAL}", {{method: "POST"}}).catch(function () {{}})</script>'
    )


async def _renew(request: Request) -> Response:
    """Sends back only the cookie that came. Behind a proxy, the Origin alone tells of HTTPS."""
    response, secret = Response(status_code=204), request.cookies.get(COOKIE, "")
    if is_secret(secret):
        is_secure = request.headers.get("origin", "").startswith("https:")
        response.set_cookie(COOKIE, secret, _SECONDS, secure=is_secure, samesite="lax")
    return response


RENEWAL_ROUTE = Route(_RENEWAL, _renew, methods=["POST"])
