"""The Share panel: this page's link, its Binder link, and a QR code."""

import ipaddress
import os
from html import escape
from urllib.parse import urlsplit

import ipywidgets as widgets

from peda.language import say
from peda.scenarios.stored import binder_link
from peda.ui.kit import controls
from peda.ui.kit.page import Page

LONGEST_QR = 1200  # characters; a denser code cannot be scanned from a projector


def own_link(page: Page) -> str:
    """This page's link. It carries a room's token, but never that of somebody's own Jupyter server."""
    room, own = urlsplit(os.environ.get("PEDA_ROOM_ADDRESS", "")), urlsplit(page.bridge.address)
    address = own._replace(netloc=room.netloc) if room.netloc and _is_local(own.hostname) else own
    return address._replace(query="&".join(filter(None, (room.query, page.query())))).geturl()


def binder_repository() -> str:
    """The configured repository, or on Binder the one that is running."""
    host, request = os.environ.get("BINDER_LAUNCH_HOST"), os.environ.get("BINDER_REQUEST")
    return os.environ.get("PEDA_REPOSITORY") or (f"{host.rstrip('/')}/{request}" if host and request else "")


def _is_local(host: str | None) -> bool:
    try:
        return ipaddress.ip_address(host or "").is_loopback
    except ValueError:
        return host == "localhost"


def _link_row(label: str, link: str, remark: str) -> str:
    return (
        f'{controls.tag("h3", label)}<div class="peda-link">'
        f'<input readonly aria-label="{escape(label)}" value="{escape(link)}">'
        f'<button class="peda-button peda-primary" data-peda-copy="{escape(say("Copied"))}">'
        f"{escape(say('Copy'))}</button>"
        f"</div>{controls.tag('p', remark, 'peda-hint')}"
    )


def _code(link: str) -> str:
    if len(link) > LONGEST_QR:
        return controls.tag("p", say("This link is too long for a QR code."), "peda-hint")
    import segno

    picture = segno.make(link, error="l", micro=False).svg_data_uri(border=3, light="#fff")
    return f'<img class="peda-code" alt="{escape(say("QR code of the link"))}" src="{escape(picture)}">'


def share_panel(page: Page, caution: str | None = None) -> widgets.Widget:
    """Links that follow the page's state. `caution` says what they leave out."""
    content = controls.markup()

    def show() -> None:
        repository, own = binder_repository(), own_link(page)
        on_binder = "BINDER_REQUEST" in os.environ
        is_private = on_binder or not page.bridge.address or _is_local(urlsplit(own).hostname)
        rows = controls.tag("p", caution, "peda-caution") if caution else ""
        if page.bridge.address:
            remark = (
                say("It opens only on this computer.")
                if is_private
                else say("It opens for anybody on this network.")
            )
            rows += _link_row(say("Link to this page"), own, remark)
        best = "" if not page.bridge.address else own
        if repository:
            link = binder_link(repository, page.notebook, page.query())
            remark = say("It opens anywhere with internet, and can take a few minutes to start.")
            rows += _link_row(say("Binder link"), link, remark)
            best = link if is_private else own
        else:
            remark = say("For a link that opens anywhere, start with “peda app --repository OWNER/NAME”.")
            rows += controls.tag("h3", say("Binder link")) + controls.tag("p", remark, "peda-hint")
        content.value = f'<div class="peda-share"><div>{rows}</div>{_code(best) if best else ""}</div>'

    page.watch(show)
    return content
