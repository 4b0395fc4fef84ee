// Runs once an ipyaggrid table is drawn, with its `view` and `gridOptions` in scope.
// Rows and columns arrive as plain messages: ipyaggrid would run parts of its own options as code.

view.model.on("msg:custom", ({ columns, rows }) => {
  if (columns) gridOptions.api.setColumnDefs(columns);
  gridOptions.api.setRowData(rows);
  gridOptions.api.refreshCells({ force: true });
});
gridOptions.api.addEventListener("cellEditRequest", (edit) => {
  const text = String(edit.newValue ?? "");
  if (text !== edit.oldValue) view.model.send({ row: edit.data.key, column: edit.colDef.field, text });
});
view.model.send({ ready: true });
