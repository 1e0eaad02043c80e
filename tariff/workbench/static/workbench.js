"use strict";
// What every screen shares: requests, jobs, problems and drafts.
const Workbench = (() => {
  const byId = (id) => document.getElementById(id);
  const failure = (facts) => Object.assign(new Error("The request failed"), { errors: [] }, facts);
  const unreachable = () => failure({ status: 0, html: byId("unreachable")?.innerHTML ?? "" });

  // `fetch` cannot tell how far an upload has come.
  function send(method, url, body, watch) {
    return new Promise((resolve, reject) => {
      const request = new XMLHttpRequest();
      request.open(method, url);
      request.responseType = "json";
      request.setRequestHeader("Accept", "application/json");
      request.onerror = () => reject(unreachable());
      request.onabort = () => reject(failure({ cancelled: true }));
      request.onload = () => {
        if (!request.response) reject(unreachable());
        else if (request.status < 400) resolve(request.response);
        else reject(failure({ ...request.response, status: request.status }));
      };
      watch?.(request);
      if (body === undefined || body instanceof FormData) return request.send(body);
      request.setRequestHeader("Content-Type", "application/json");
      request.send(JSON.stringify(body));
    });
  }

  function progressCard(title, cancel) {
    const card = byId("job").content.firstElementChild.cloneNode(true);
    card.querySelector("strong").textContent = title;
    card.querySelector("button").onclick = cancel;
    byId("jobs").append(card);
    return card;
  }

  async function follow(url, title) {
    const card = progressCard(title, () => send("POST", url).catch(showProblems));
    const step = card.querySelector("p");
    if (document.activeElement.matches("button")) card.focus(); // so that Cancel is one Tab away
    try {
      for (;;) {
        const job = await send("GET", url);
        if (job.state === "done") return job.reply;
        if (job.state === "failed") throw failure({ ...job.reply, status: 400 });
        if (job.state === "cancelled") throw failure({ cancelled: true });
        const text = job.stopping ? "stopping after this step" : job.step;
        if (step.textContent !== text) step.textContent = text;
      }
    } finally {
      card.remove();
    }
  }

  async function post(url, body) {
    let card;
    const hasFiles = body instanceof FormData && [...body.values()].some((value) => value.size);
    const watch = (request) => {
      card = progressCard("Copying your files into the folder", () => request.abort());
      request.upload.onprogress = (sent) => (card.querySelector("progress").value = sent.loaded / sent.total);
    };
    const reply = await send("POST", url, body, hasFiles ? watch : null).finally(() => card?.remove());
    return reply.job ? follow(reply.job, reply.title) : reply;
  }

  let fading;
  function say(text, link) {
    const note = Object.assign(document.createElement("p"), { className: "said", textContent: text });
    if (link) note.append(" ", Object.assign(document.createElement("a"), { href: link, textContent: "Open it" }));
    byId("said").replaceChildren(note);
    clearTimeout(fading);
    if (!link) fading = setTimeout(() => note.remove(), 10000);
  }

  function showProblems(error, box) {
    if (error.cancelled) return say("Cancelled.");
    if (error.html === undefined) throw error;
    box ??= byId("problems");
    box.innerHTML = error.html; // the server's own template, in which users' text is escaped
    box.firstElementChild?.focus();
  }

  function obey(reply, into) {
    const target = typeof into === "string" ? document.querySelector(into) : into;
    if (reply.said) say(reply.said);
    if (target && reply.html !== undefined) target.innerHTML = reply.html;
    if (reply.download) Object.assign(document.createElement("a"), { href: reply.download, download: "" }).click();
    if (!reply.go) return;
    const page = (url) => url.href.split("#")[0];
    const isHere = reply.go.includes("#") && page(new URL(reply.go, location)) === page(location);
    location.assign(reply.go);
    if (isHere) location.reload(); // a change of the fragment alone loads nothing
  }

  async function act(url, body, { into, problems, done } = {}) {
    (problems ?? byId("problems")).replaceChildren();
    try {
      const reply = await post(url, body);
      done?.(reply);
      obey(reply, into);
      return reply;
    } catch (error) {
      showProblems(error, problems);
      return null;
    }
  }

  const draftKey = (key) => `${document.body.dataset.folder}\n${key}`;
  const draft = {
    get: (key) => JSON.parse(localStorage.getItem(draftKey(key))),
    drop: (key) => localStorage.removeItem(draftKey(key)),
    set(key, value) {
      try {
        localStorage.setItem(draftKey(key), JSON.stringify(value));
      } catch {
        say("This browser cannot keep your unsaved edit. Save it before you leave the page.");
      }
    },
  };

  // The cookie now holds the token, which should not stay in the address for copying.
  const address = new URL(location);
  if (address.searchParams.has("token")) {
    address.searchParams.delete("token");
    history.replaceState(null, "", address);
  }

  // Work that was started from an earlier page.
  for (const { dataset } of document.querySelectorAll("[data-job]")) {
    const tell = (reply) => say(`${dataset.title}: done.`, reply.go ?? reply.download);
    follow(dataset.job, dataset.title).then(tell, showProblems);
  }

  return { get: (url) => send("GET", url), post, act, say, showProblems, draft };
})();
