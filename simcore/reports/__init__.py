"""The one report frame: a stored result, composed into a document, shown as a page, an HTML file or a workbook."""
