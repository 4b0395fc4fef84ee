"""From a report notebook to a PDF: papermill, worker processes and Typst."""
