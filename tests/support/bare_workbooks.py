"""Workbooks written as bare XML, which can claim what no spreadsheet library would write."""

import io
import zipfile


def zipped(parts):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def xlsx_parts(rows, dimension="A1", more=""):
    def cell(place, text):
        if text.replace(".", "", 1).isdigit():
            return f'<c r="{place}"><v>{text}</v></c>'
        return f'<c r="{place}" t="inlineStr"><is><t>{text}</t></is></c>'

    body = "".join(
        f'<row r="{line}">{"".join(cell(f"{chr(65 + at)}{line}", text) for at, text in enumerate(row))}</row>'
        for line, row in enumerate(rows, 1)
    )
    kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    link = f'<Relationships><Relationship Id="a" Type="{kinds}/{{}}" Target="{{}}"/></Relationships>'
    return {
        "_rels/.rels": link.format("officeDocument", "xl/workbook.xml"),
        "xl/workbook.xml": f'<workbook xmlns:r="{kinds}"><sheets><sheet name="Log" r:id="a"/></sheets></workbook>',
        "xl/_rels/workbook.xml.rels": link.format("worksheet", "worksheets/sheet1.xml"),
        "xl/worksheets/sheet1.xml": (
            f'<worksheet><dimension ref="{dimension}"/><sheetData>{body}{more}</sheetData></worksheet>'
        ),
    }


def xlsx_with_cell(rows, letters, line, content="><v>1</v></c>"):
    return zipped(xlsx_parts(rows, more=f'<row r="{line}"><c r="{letters}{line}"{content}</row>'))


def ods_row(cells, repeats=1, indent=0):
    gap = f'<table:table-cell table:number-columns-repeated="{indent}"/>' if indent else ""
    body = "".join(
        f'<table:table-cell office:value-type="string"><text:p>{text}</text:p></table:table-cell>' for text in cells
    )
    return f'<table:table-row table:number-rows-repeated="{repeats}">{gap}{body}</table:table-row>'


def ods_parts(rows, more=""):
    table = f'<table:table table:name="Log">{"".join(map(ods_row, rows))}{more}</table:table>'
    return {
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": "<manifest:manifest/>",
        "content.xml": f"<office:document-content>{table}</office:document-content>",
    }


def ods_with_cell(rows, column, line):
    return zipped(ods_parts(rows, ods_row([], line - len(rows) - 1, 1) + ods_row(["1"], indent=column - 1)))
