// Loaded on pages that have an explorer. Without it, or if it fails, the still figure remains.
(() => {
  const roots = document.querySelectorAll("[data-tbs-explorer]");
  const explain = (text) => {
    for (const root of roots) {
      const note = Object.assign(document.createElement("p"), { className: "tbs-status" });
      note.textContent = text;
      root.dataset.state = "failed";
      root.prepend(note);
    }
  };
  if (location.protocol === "file:") {
    explain(
      "This page was opened from a file, so its controls cannot run. " +
        "Run “make serve” in the book's folder, and open the address that it prints.",
    );
    return;
  }
  import(new URL("explorer.js", document.currentScript.src)).then(
    ({ attach }) => roots.forEach(attach),
    () => explain("The controls could not be loaded. Reload the page to try again."),
  );
})();
