// Search and filters. The listeners are on the document, so they outlive a page whose content is replaced.
(() => {
  function filter() {
    const form = document.querySelector(".dashboard .filters");
    const chosen = [...form.querySelectorAll("select")].filter((select) => select.value);
    const words = form.elements.words.value.toLowerCase().split(/\s+/);
    const rows = [...document.querySelectorAll(".dashboard tbody tr")];
    for (const row of rows) {
      // A word is looked for in the names, and at the start of the verdict: a failure's reason may well say "pass".
      const names = (row.dataset.names ?? row.textContent).toLowerCase();
      const verdict = row.querySelector(".verdict")?.textContent.toLowerCase() ?? "";
      const isFound = words.every((word) => names.includes(word) || verdict.startsWith(word));
      const isChosen = chosen.every((select) => row.dataset[select.name] === select.value);
      const isWanted = !form.elements.attention?.checked || "attention" in row.dataset;
      row.hidden = !(isFound && isChosen && isWanted);
    }
    const shown = rows.filter((row) => !row.hidden);
    form.querySelector("output").value = `${shown.length} / ${rows.length}`;
    document.querySelector(".dashboard .nothing").hidden = shown.length > 0;
  }
  document.addEventListener("input", filter);
  document.addEventListener("submit", (event) => event.preventDefault());
  window.addEventListener("pageshow", filter);
})();
