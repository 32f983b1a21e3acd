"""One cell as a number, a unit, a time, a status or a heading. The whole cell matches, or it does not."""
