"""What python-pptx has no public way to do. `tests/ui/test_patches.py` fails when its insides change."""

from typing import Any

from pptx.opc.constants import RELATIONSHIP_TYPE
from pptx.oxml.ns import qn


def drop_template_leftovers(deck: Any) -> None:
    """Remove the preview picture and printer settings that come with python-pptx's template.

    A package's relationships can only be listed through a private member.
    """
    for owner in (deck.part.package, deck.part):
        for key, link in list(owner._rels.items()):
            if link.reltype in (RELATIONSHIP_TYPE.THUMBNAIL, RELATIONSHIP_TYPE.PRINTER_SETTINGS):
                owner.drop_rel(key)


def set_language_of_run(run: Any, tag: str, right_to_left: bool) -> None:
    """Give a styled run of text its language, such as "ar-EG", and its paragraph a direction.

    python-pptx has no properties for the direction, nor for a language by its tag.
    """
    element = run._r
    element.getparent().find(qn("a:pPr")).set("rtl", "1" if right_to_left else "0")
    style = element.find(qn("a:rPr"))
    style.set("lang", tag)
    # Arabic letters take the font for complex scripts, which would otherwise be the template's.
    style.append(style.makeelement(qn("a:cs"), {"typeface": run.font.name}))
