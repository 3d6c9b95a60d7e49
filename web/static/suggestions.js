// Makes each search box a combobox with a list of links, as the ARIA Authoring Practices describe.
// Enter still searches, unless an arrow key has picked a suggestion.
(() => {
  const { source, styles, name } = document.currentScript.dataset;
  const PAUSE_MS = 120;

  const element = (tag, properties) => Object.assign(document.createElement(tag), properties);

  function enhance(box, number) {
    const list = element("ul", { id: `suggestions-${number}`, className: "suggestions", hidden: true });
    const status = element("span", { className: "unseen" });
    let links = [];
    let active = -1;
    let timer;
    let request;

    list.setAttribute("role", "listbox");
    list.setAttribute("aria-label", name);
    status.setAttribute("role", "status");
    box.setAttribute("role", "combobox");
    box.setAttribute("aria-autocomplete", "list");
    box.setAttribute("aria-controls", list.id);
    box.autocomplete = "off";
    box.form.append(list, status);
    show([]);

    function option({ label, detail, link }, at) {
      const item = element("li", { id: `${list.id}-${at}` });
      item.setAttribute("role", "option");
      item.append(element("bdi", { textContent: label }), " ", element("small", { textContent: detail }));
      item.addEventListener("click", () => location.assign(link));
      return item;
    }

    function show(suggestions) {
      links = suggestions.map((one) => one.link);
      list.replaceChildren(...suggestions.map(option));
      list.hidden = !links.length;
      box.setAttribute("aria-expanded", !list.hidden);
      status.textContent = links.length ? `${name}: ${links.length}` : "";
      pick(-1);
    }

    function pick(at) {
      active = at;
      [...list.children].forEach((item, place) => item.setAttribute("aria-selected", place === at));
      if (at < 0) return box.removeAttribute("aria-activedescendant");
      box.setAttribute("aria-activedescendant", list.children[at].id);
      list.children[at].scrollIntoView({ block: "nearest" });
    }

    function cancel() {
      clearTimeout(timer);
      request?.abort();
    }

    function close() {
      cancel();
      show([]);
    }

    async function ask() {
      const text = box.value.trim();
      // One letter is too little to search for, but one Chinese character can be a word.
      if (text.length < 2 && text < "\u3000") return show([]);
      request = new AbortController();
      try {
        const reply = await fetch(`${source}?${new URLSearchParams({ q: text })}`, { signal: request.signal });
        show(reply.ok ? (await reply.json()).suggestions : []);
      } catch (error) {
        if (error.name !== "AbortError") show([]);
      }
    }

    box.addEventListener("input", () => {
      cancel();
      pick(-1);
      timer = setTimeout(ask, PAUSE_MS);
    });
    box.addEventListener("keydown", (event) => {
      if (event.isComposing || list.hidden) return;
      const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
      // The arrow keys go round the suggestions and the box itself, which has the position -1.
      const stops = links.length + 1;
      if (step) pick(((active + 1 + step + stops) % stops) - 1);
      else if (event.key === "Escape") close();
      else if (event.key === "Enter" && active >= 0) location.assign(links[active]);
      else return;
      event.preventDefault();
    });
    box.addEventListener("blur", close);
    // The box keeps the focus, or the list would close before the click.
    list.addEventListener("mousedown", (event) => event.preventDefault());
  }

  document.head.append(element("link", { rel: "stylesheet", href: styles }));
  document.querySelectorAll('form[role="search"] input[name="q"]').forEach(enhance);
})();
