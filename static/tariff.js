// The tariff form shows only the chosen kind's fields, and grows by a period at a time.
(() => {
  const kind = document.getElementById("id_kind");
  const show = () => {
    for (const part of document.querySelectorAll("[data-kind]")) part.hidden = part.dataset.kind !== kind.value;
  };
  kind.addEventListener("change", show);
  show();

  document.getElementById("add-period").addEventListener("click", () => {
    const periods = document.getElementById("periods");
    const row = document.getElementById("new-period").innerHTML.replaceAll("__prefix__", periods.children.length);
    periods.insertAdjacentHTML("beforeend", row);
    document.getElementById("id_periods-TOTAL_FORMS").value = periods.children.length;
    periods.lastElementChild.querySelector("select").focus();
  });
})();
