"use strict";
// Sorts, filters and unfolds the rows. The page is complete without it, and it writes no markup.
(() => {
  document.documentElement.classList.add("scripted");
  const table = document.getElementById("conclusions");
  if (!table) return;

  const NAME = 0, PROBABILITY = 1, UNCERTAINTY = 6;
  const rows = Array.from(table.tBodies, (body) => {
    const cells = Array.from(body.rows[0].cells);
    return { body, name: cells[NAME].textContent, values: cells.map((cell) => Number(cell.dataset.value)) };
  });

  const [find, least, most, count] = ["find", "least", "most", "count"].map((id) => document.getElementById(id));
  const fold = (text) => text.toLowerCase().replace(/\s+/g, "");

  function filter() {
    const wanted = fold(find.value);
    let matching = 0;
    for (const { body, name, values } of rows) {
      // An empty bound is NaN, and so excludes nothing.
      body.hidden = !fold(name).includes(wanted)
        || values[PROBABILITY] < least.valueAsNumber
        || values[UNCERTAINTY] > most.valueAsNumber;
      if (!body.hidden) matching++;
    }
    count.textContent = `${matching.toLocaleString("en")} of ${rows.length.toLocaleString("en")} rows`;
  }

  const byName = new Intl.Collator("en", { numeric: true }).compare;

  function sort(header) {
    const column = header.cellIndex;
    const current = header.getAttribute("aria-sort");
    const ascending = current ? current === "descending" : column === NAME;
    for (const other of header.parentNode.cells) other.removeAttribute("aria-sort");
    header.setAttribute("aria-sort", ascending ? "ascending" : "descending");
    const compare = column === NAME
      ? (a, b) => byName(a.name, b.name)
      : (a, b) => a.values[column] - b.values[column];
    rows.sort(ascending ? compare : (a, b) => compare(b, a));
    table.append(...rows.map((row) => row.body));
  }

  function unfold(body) {
    body.querySelector("button").setAttribute("aria-expanded", body.classList.toggle("open"));
  }

  table.addEventListener("click", ({ target }) => {
    if (target.closest("thead button")) sort(target.closest("th"));
    else if (target.closest("tbody > tr:first-child")) unfold(target.closest("tbody"));
  });
  for (const input of [find, least, most]) input.addEventListener("input", filter);
  filter();
})();
