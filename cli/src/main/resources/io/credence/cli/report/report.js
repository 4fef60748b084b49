"use strict";
// Sorts, filters and unfolds the rows. The page is complete without it, and it writes no markup.
document.documentElement.classList.add("scripted");
document.addEventListener("DOMContentLoaded", () => {
  const table = document.getElementById("conclusions");
  if (!table) return;

  const NAME = 0, PROBABILITY = 1, UNCERTAINTY = 6;
  const fold = (text) => text.toLowerCase().replace(/\s+/g, "");
  const rows = Array.from(table.tBodies, (body) => {
    const cells = body.firstElementChild.cells;
    const name = cells[NAME].textContent;
    return { body, cells, name, folded: fold(name), observed: body.querySelector(".observed") !== null };
  });
  const exact = (row, column) => Number(row.cells[column].dataset.value);

  const byId = (id) => document.getElementById(id);
  const [find, count, printed, more, unfoldAll] = ["find", "count", "printed", "more", "unfold"].map(byId);
  const bounds = [
    { input: byId("least"), column: PROBABILITY, sign: 1 },
    { input: byId("most"), column: PROBABILITY, sign: -1 },
    { input: byId("least-unsure"), column: UNCERTAINTY, sign: 1 },
    { input: byId("most-unsure"), column: UNCERTAINTY, sign: -1 },
  ];
  const atOnce = Number(table.dataset.atOnce);
  let onScreen = atOnce;
  const whole = (number) => number.toLocaleString("en");

  // A row also meets a bound by the rounded number that it shows.
  function meets(row, { input, column, sign }) {
    const bound = input.valueAsNumber;
    return sign * (exact(row, column) - bound) >= 0 || parseFloat(row.cells[column].textContent) === bound;
  }

  function filter() {
    const wanted = fold(find.value);
    const set = bounds.filter(({ input }) => !Number.isNaN(input.valueAsNumber));
    let matching = 0;
    for (const row of rows) {
      const matches = row.folded.includes(wanted) && set.every((bound) => meets(row, bound));
      row.body.hidden = !matches;
      row.body.classList.toggle("later", matches && ++matching > onScreen);
    }
    const share = `${whole(matching)} of ${whole(rows.length)} rows`;
    more.hidden = matching <= onScreen;
    count.textContent = more.hidden ? share : `${share}, the first ${whole(onScreen)} on screen`;

    const terms = set.map(({ input }) => `${input.getAttribute("aria-label").toLowerCase()} ${input.value}`);
    if (wanted) terms.unshift(`name contains “${find.value}”`);
    printed.textContent = (terms.length ? `This table is filtered to ${share}: ${terms.join(", ")}. ` : "")
      + "Explanations are printed for the rows that were unfolded.";
  }

  const byName = new Intl.Collator("en", { numeric: true }).compare;

  function sort(header) {
    const column = header.cellIndex;
    const current = header.getAttribute("aria-sort");
    const ascending = current ? current === "descending" : column === NAME;
    for (const other of header.parentNode.cells) other.removeAttribute("aria-sort");
    header.setAttribute("aria-sort", ascending ? "ascending" : "descending");
    for (const row of rows) row.key = exact(row, column);
    const compare = column === NAME ? (a, b) => byName(a.name, b.name) : (a, b) => a.key - b.key;
    // What was observed says nothing new, so only its name can bring it to the top.
    const last = (row) => column !== NAME && row.observed;
    rows.sort((a, b) => last(a) - last(b) || (ascending ? compare(a, b) : compare(b, a)));
    const head = table.tHead;
    table.replaceChildren(head);
    filter();
    for (const row of rows) table.append(row.body);
    header.querySelector("button").focus();
  }

  function unfold(body, open) {
    body.querySelector("button")?.setAttribute("aria-expanded", body.classList.toggle("open", open));
  }

  table.addEventListener("click", ({ target }) => {
    if (target.closest("thead button")) sort(target.closest("th"));
    else if (target.closest("tbody > tr:first-child")) unfold(target.closest("tbody"));
  });
  unfoldAll.addEventListener("input", () => rows.forEach((row) => unfold(row.body, unfoldAll.checked)));
  more.addEventListener("click", () => {
    onScreen += atOnce;
    filter();
  });
  for (const input of [find, ...bounds.map((bound) => bound.input)]) input.addEventListener("input", filter);
  // After Back, a browser may fill the fields in again without telling them.
  window.addEventListener("pageshow", () => setTimeout(filter));
  filter();
});
