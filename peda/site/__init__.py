"""The pages as static files, which run in the visitor's browser through Voici and Pyodide."""
