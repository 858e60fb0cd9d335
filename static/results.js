// The grid of test results. Each row is kept on this device until the server has said that it is saved.
(() => {
  const form = document.querySelector("form.results");
  const rows = [...form.querySelectorAll(".result")];
  const alertBox = form.querySelector("[data-alert]");
  const RETRY_MS = 3000;
  const TIMEOUT_MS = 15000;

  const cellsOf = (row) => [...row.querySelectorAll("input")];
  const keyOf = (row) => `packyard:${row.dataset.url}`;
  // A row remembers the unit that it was typed in, so that choosing another does not reinterpret it.
  const entryOf = (row) => JSON.stringify({ unit: row.dataset.unit ?? "Ah", ...Object.fromEntries(cellsOf(row).map((cell) => [cell.name, cell.value])) });

  const queue = new Set();
  let sending = false;

  function say(text) {
    alertBox.textContent = text;
    alertBox.hidden = !text;
  }

  function show(row, state, text, badField) {
    row.dataset.state = state;
    row.querySelector("output").textContent = text;
    for (const cell of cellsOf(row)) {
      cell.classList.toggle("is-invalid", cell.name === badField);
      cell.setAttribute("aria-invalid", cell.name === badField);
    }
  }

  function typed(cell) {
    const row = cell.closest(".result");
    if (cell.name === "capacity_ah") row.dataset.unit = form.unit.value;
    localStorage.setItem(keyOf(row), entryOf(row));
    row.dataset.state = "typed";
  }

  function save(row) {
    if (row.dataset.state !== "typed") return;
    show(row, "waiting", form.dataset.waiting);
    queue.add(row);
    sendAll();
  }

  async function send(row) {
    const entry = entryOf(row);
    const body = new URLSearchParams({ ...JSON.parse(entry), csrfmiddlewaretoken: form.csrfmiddlewaretoken.value });
    const response = await fetch(row.dataset.url, { method: "POST", body, signal: AbortSignal.timeout(TIMEOUT_MS) });
    const answer = await response.json(); // throws on a sign-in page or an error page
    if (entry !== entryOf(row)) return; // typed over meanwhile
    queue.delete(row);
    if (answer.saved) localStorage.removeItem(keyOf(row));
    show(row, answer.saved ? "saved" : "refused", answer.text, answer.field);
  }

  async function sendAll() {
    if (sending || !queue.size) return;
    sending = true;
    try {
      while (queue.size) {
        const [row] = queue;
        if (row.dataset.state === "waiting") await send(row);
        else queue.delete(row); // being typed in, so it is sent when that is done
      }
      say("");
      document.body.dispatchEvent(new Event("results-saved"));
    } catch {
      say(form.dataset.offline);
      setTimeout(sendAll, RETRY_MS);
    }
    sending = false;
  }

  const below = (cell) => [...form.querySelectorAll(`.result [name=${cell.name}]`)].filter((other) => other.offsetParent);

  form.addEventListener("input", ({ target }) => target.closest(".result") && typed(target));
  form.addEventListener("focusin", ({ target }) => target.closest(".result") && target.select());
  form.addEventListener("focusout", ({ target, relatedTarget }) => {
    const row = target.closest(".result");
    if (row && !row.contains(relatedTarget)) save(row);
  });
  form.addEventListener("submit", (event) => event.preventDefault());

  form.addEventListener("keydown", (event) => {
    const step = { Enter: event.shiftKey ? -1 : 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
    const row = event.target.closest(".result");
    if (!step || !row) return;
    event.preventDefault();
    const column = below(event.target);
    save(row);
    column[column.indexOf(event.target) + step]?.focus();
  });

  form.addEventListener("paste", (event) => {
    const text = event.clipboardData.getData("text").trimEnd();
    if (!event.target.closest(".result") || !/[\r\n\t]/.test(text)) return;
    event.preventDefault();
    const lines = text.split(/\r\n|\r|\n/).map((line) => line.trim());
    if (lines.length > 1 && /^\p{L}{2}/u.test(lines[0])) lines.shift(); // a heading
    const column = below(event.target);
    const cells = column.slice(column.indexOf(event.target));
    const inTwoColumns = event.target.name === "capacity_ah" && form.unit.value === "A×t";
    if (!inTwoColumns && lines.some((line) => line.includes("\t"))) return say(form.dataset.oneColumn);
    if (lines.length > cells.length) return say(form.dataset.tooMany);
    lines.forEach((line, index) => {
      if (!line) return;
      cells[index].value = line.replaceAll("\t", " ");
      typed(cells[index]);
      save(cells[index].closest(".result"));
    });
  });

  form.unit.addEventListener("change", () => {
    for (const row of rows) {
      const [cell] = cellsOf(row);
      cell.inputMode = form.unit.value === "A×t" ? "text" : "decimal"; // a number pad has no colon
      if (row.dataset.state !== "refused") continue;
      typed(cell); // it may only have been refused for its unit
      save(row);
    }
  });

  // Each result can change what is left to test. The picture is redrawn by the server, so the rows follow it.
  document.addEventListener("htmx:afterSettle", () => {
    document.querySelectorAll("#picture-part .tile").forEach((tile, index) => {
      const [cell] = cellsOf(rows[index]);
      const wanted = tile.matches(".state-test");
      cell.placeholder = wanted ? form.dataset.toTest : "";
      // A row that is filled or being typed in must not vanish under "Only those to test".
      if (wanted || !(cell.value || rows[index].contains(document.activeElement))) rows[index].classList.toggle("wanted", wanted);
    });
  });

  // Advice must not be accepted while a result that it lacks is on the screen.
  document.addEventListener("submit", (event) => {
    const unsaved = rows.find((row) => ["typed", "waiting", "refused"].includes(row.dataset.state));
    if (!unsaved || !event.target.matches("[data-needs-results]")) return;
    event.preventDefault();
    say(form.dataset.unsaved);
    cellsOf(unsaved)[0].focus();
  }, true);

  for (const row of rows) {
    const kept = JSON.parse(localStorage.getItem(keyOf(row)));
    if (kept) {
      for (const cell of cellsOf(row)) cell.value = kept[cell.name];
      Object.assign(row.dataset, { unit: kept.unit, state: "typed" });
      save(row);
    }
    if (cellsOf(row).slice(1).some((cell) => cell.value)) form.more.checked = true;
  }
  window.addEventListener("online", sendAll);
})();
