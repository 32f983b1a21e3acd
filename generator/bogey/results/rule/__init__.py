"""Records → verdicts and reservations. Nothing here knows a workbook."""
