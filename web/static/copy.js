// Adds a button to each line that is meant to be copied.
// Without this script, one click selects the line.
{
  const words = document.currentScript.dataset;
  for (const line of navigator.clipboard ? document.querySelectorAll(".copyable code") : []) {
    const button = Object.assign(document.createElement("button"), {
      type: "button", className: "quiet", textContent: words.label, ariaLive: "polite",
    });
    button.addEventListener("click", async () => {
      try {
        await navigator.clipboard.writeText(line.textContent);
        button.textContent = words.done;
        setTimeout(() => (button.textContent = words.label), 2000);
      } catch {
        getSelection().selectAllChildren(line);
      }
    });
    line.after(button);
  }
}
