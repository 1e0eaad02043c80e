"""The page and the named styles of a Word memo. Its text has no formatting but these."""

from __future__ import annotations

from typing import Any

from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT, WD_UNDERLINE
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Inches, Pt, RGBColor

TEXT_WIDTH = 468  # points
_NAVY, _GREY, _INK = "1F3552", "555555", "000000"
# Name: size, bold, colour, points before, points after.
_PARAGRAPHS = {
    "Normal": (10, False, _INK, 0, 6),
    "Body Text": (10, False, _INK, 6, 6),
    "Title": (22, True, _NAVY, 0, 4),
    "Subtitle": (12, False, _GREY, 0, 12),
    "Heading 1": (14, True, _NAVY, 16, 4),
    "Heading 2": (11, True, _NAVY, 12, 4),
    "Footer": (8.5, False, _GREY, 0, 0),
    "Result": (11.5, True, _INK, 0, 10),
    "Caution": (9.5, False, _INK, 0, 4),
    "Formula": (8.5, False, _INK, 4, 6),
    "Table Text": (9, False, _INK, 2, 2),
    "Table Number": (9, False, _INK, 2, 2),
    "Table Label": (9, True, _GREY, 2, 2),
    "Table Note": (8.5, False, _GREY, 4, 4),
}
_BOXES = {"Caution": ("B7791F", "FFF6E0"), "Formula": ("B8C0CC", "F4F6F8")}  # the bar, and the ground
_MARGINS = '<w:tblCellMar><w:left w:w="80" w:type="dxa"/><w:right w:w="80" w:type="dxa"/></w:tblCellMar>'
_TABLES = {
    "Memo Facts": f"<w:tblPr>{_MARGINS}</w:tblPr>",
    "Memo Table": f"""
        <w:tblPr><w:tblBorders>
          <w:bottom w:val="single" w:sz="4" w:color="{_NAVY}"/>
          <w:insideH w:val="single" w:sz="2" w:color="C9CED6"/>
        </w:tblBorders>{_MARGINS}</w:tblPr>
        <w:tblStylePr w:type="firstRow"><w:tcPr>
          <w:tcBorders><w:bottom w:val="single" w:sz="8" w:color="{_NAVY}"/></w:tcBorders>
          <w:shd w:val="clear" w:color="auto" w:fill="E6EBF2"/>
        </w:tcPr></w:tblStylePr>
        <w:tblStylePr w:type="lastRow"><w:tcPr>
          <w:tcBorders><w:top w:val="single" w:sz="8" w:color="{_NAVY}"/></w:tcBorders>
        </w:tcPr></w:tblStylePr>""",
}


def element(tag: str, attributes: str = "", content: str = "") -> Any:
    """For what python-docx has no call for. Never given a user's text."""
    return parse_xml(f"<w:{tag} {nsdecls('w')} {attributes}>{content}</w:{tag}>")


def set_up(document: Any) -> None:
    page, styles = document.sections[0], document.styles
    page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Inches(1)
    for name in _PARAGRAPHS:
        _paragraph_style(styles, name)
    styles["Table Number"].paragraph_format.alignment = WD_ALIGN_PARAGRAPH.RIGHT
    stops = styles["Footer"].paragraph_format.tab_stops
    stops.clear_all()
    stops.add_tab_stop(Pt(TEXT_WIDTH), WD_TAB_ALIGNMENT.RIGHT)
    inserted, deleted = (styles.add_style(n, WD_STYLE_TYPE.CHARACTER).font for n in ("Inserted", "Deleted"))
    inserted.underline, inserted.color.rgb = WD_UNDERLINE.DOUBLE, RGBColor.from_string("0B4FB3")
    deleted.strike, deleted.color.rgb = True, RGBColor.from_string("B3261E")
    for name, content in _TABLES.items():
        styles.add_style(name, WD_STYLE_TYPE.TABLE).element.extend(list(element("style", content=content)))
    for setting in document.settings.element.xpath("//w:compatSetting[@w:name='compatibilityMode']"):
        setting.set(f"{{{setting.nsmap['w']}}}val", "15")  # or Word opens it in compatibility mode


def _paragraph_style(styles: Any, name: str) -> None:
    size, bold, colour, before, after = _PARAGRAPHS[name]
    if name not in styles:
        styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = styles["Normal"]
    style = styles[name]
    for inherited in style.element.xpath("w:rPr | w:pPr/w:pBdr"):  # the template's theme would win
        inherited.getparent().remove(inherited)
    font, layout = style.font, style.paragraph_format
    font.name = "Courier New" if name == "Formula" else "Arial"
    font.size, font.bold, font.color.rgb = Pt(size), bold or None, RGBColor.from_string(colour)
    if name in _BOXES:
        bar, ground = _BOXES[name]
        properties = style.element.get_or_add_pPr()
        left = f'<w:left w:val="single" w:sz="18" w:space="6" w:color="{bar}"/>'
        properties.append(element("pBdr", content=left))
        properties.append(element("shd", f'w:val="clear" w:color="auto" w:fill="{ground}"'))
        layout.left_indent = Pt(8)
    layout.space_before, layout.space_after, layout.line_spacing = Pt(before), Pt(after), 1
