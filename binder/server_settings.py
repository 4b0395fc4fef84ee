# Jupyter Server settings for peda's pages: its template, gzip, and ending the kernels of closed tabs.
from peda.ui.server import configure

configure(get_config())  # noqa: F821
