// Shows an editor in place of the query's text box. The form always sends the text box.
"use strict";

(() => {
  const box = document.getElementById("query");
  const share = document.getElementById("share");

  function keepLink() {
    const address = new URL(box.form.action);
    address.search = new URLSearchParams(new FormData(box.form));
    share.href = address;
  }

  function setUpCopying() {
    const button = document.getElementById("copy");
    const status = document.getElementById("copied");
    button.hidden = !navigator.clipboard;
    button.addEventListener("click", async () => {
      status.textContent = "";
      await navigator.clipboard.writeText(share.href);
      status.textContent = status.dataset.words;
    });
  }

  // Ace writes its styles into <style> elements, which the Content-Security-Policy refuses.
  // This turns them into adopted style sheets, which the policy allows.
  function adoptAceStyles() {
    const dom = ace.require("ace/lib/dom");
    const create = dom.createElement;
    dom.createElement = (tag, namespace) => {
      if (tag !== "style") return create(tag, namespace);
      const standIn = create("meta");
      standIn.appendChild = (text) => {
        const sheet = new CSSStyleSheet();
        sheet.replaceSync(text.data.replace(/url\("?data:[^)]*\)/g, "none"));
        document.adoptedStyleSheets = [...document.adoptedStyleSheets, sheet];
      };
      return standIn;
    };
  }

  function termCompleter(address) {
    let terms;
    return {
      identifierRegexps: [/[\w:?]/],
      async getCompletions(editor, session, position, prefix, give) {
        terms ??= await (await fetch(address)).json();
        const variables = new Set(editor.getValue().match(/\?\w+/g));
        variables.delete(prefix);
        give(null, [...variables, ...terms].map((value) => ({ value })));
      },
    };
  }

  function setUpEditor() {
    const frame = document.getElementById("editor");
    const plain = document.getElementById("plain");
    adoptAceStyles();
    const editor = ace.edit(frame, {
      mode: "ace/mode/sparql",
      minLines: 14,
      maxLines: 32,
      tabSize: 2,
      wrap: true,
      showFoldWidgets: false,
      showPrintMargin: false,
      displayIndentGuides: false,
      enableBasicAutocompletion: [termCompleter(frame.dataset.terms)],
    });
    editor.renderer.setScrollMargin(8, 8);
    // Tab must lead out of the editor, and the browser's own shortcuts must keep working.
    editor.commands.removeCommands(["indent", "outdent", "find", "replace", "gotoline", "showSettingsMenu", "openCommandPallete"]);
    editor.commands.addCommand({
      name: "run",
      bindKey: { win: "Ctrl-Enter", mac: "Command-Enter|Ctrl-Enter" },
      exec: () => box.form.requestSubmit(),
    });
    editor.textInput.getElement().setAttribute("aria-labelledby", "query-label");
    editor.textInput.getElement().setAttribute("aria-describedby", "keys");
    editor.on("change", () => {
      box.value = editor.getValue();
      keepLink();
    });

    function show() {
      box.hidden = !plain.checked;
      box.required = plain.checked;
      frame.hidden = document.getElementById("keys").hidden = plain.checked;
      if (!plain.checked) editor.session.setValue(box.value);
      editor.resize(true);
    }

    // A phone's own text box handles touch better.
    plain.checked ||= matchMedia("(pointer: coarse)").matches;
    plain.parentElement.hidden = false;
    plain.addEventListener("change", show);
    // When a reader goes back from a result, the browser restores the form after this script has run.
    addEventListener("pageshow", show);
    show();
  }

  box.addEventListener("input", keepLink);
  setUpCopying();
  if (window.ace && document.adoptedStyleSheets) setUpEditor();
})();
