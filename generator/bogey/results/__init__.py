"""Returned results → verdict.

file ─ intake ─▶ Returned: Records and Remarks ─ rule ─▶ Judged, for each run ─ evaluation ─▶ report
"""
