// The builder's form works without this. It keeps the XML up to date, and adds and removes rows in place.

import { post } from "./console.js";

const PAUSE_MS = 250;
const form = document.getElementById("builder");
const part = (id, root = document) => root.getElementById(id);
const parsed = async (reply) => new DOMParser().parseFromString(await reply.text(), "text/html");
let timer;
let latest = 0;
let shown = 0; // While it is behind `latest`, the mistakes listed are those of an earlier text.
let isSending = false;
let isEdited = location.pathname === form.getAttribute("action");

/** A login in another tab changes the CSRF token, which any page then has. */
async function renewToken() {
  const page = await parsed(await fetch(form.dataset.home));
  const token = page.querySelector("meta[name=csrf-token]").content;
  document.querySelector("meta[name=csrf-token]").content = token;
  for (const field of document.querySelectorAll("input[name=csrf]")) field.value = token;
}

/** The server's answer to the form's data, or null if there is none. */
async function ask(url, data) {
  const reply = await post(url, data)
    .then((first) => (first.status === 403 ? renewToken().then(() => post(url, data)) : first))
    .catch(() => null);
  const isAnswer = reply?.ok || reply?.status === 422;
  part("trouble").hidden = isAnswer;
  return isAnswer ? parsed(reply) : null;
}

/** While there is a mistake the last good XML stays, dimmed. */
function showPreview(page) {
  shown = latest;
  const xml = [...part("xml", page).childNodes];
  if (xml.length) part("xml").replaceChildren(...xml);
  part("xml").classList.toggle("stale", !xml.length);
  for (const id of ["verdict", "names"]) {
    if (!part(id).isEqualNode(part(id, page))) part(id).replaceWith(part(id, page));
  }
  markFields();
}

/** A field is not marked while it is empty or being typed in, unless it was marked before. */
function markFields() {
  if (shown !== latest) return;
  const mistakes = new Map([...part("verdict").querySelectorAll("li")].map((item) => [item.dataset.field, item]));
  for (const control of part("fields").querySelectorAll(".field [name]")) {
    const id = `error-${control.name}`;
    const isDue = part(id) || (control.value && control !== document.activeElement);
    const message = isDue && mistakes.get(control.name)?.querySelector("span").textContent;
    part(id)?.remove();
    control.removeAttribute("aria-invalid");
    control.removeAttribute("aria-describedby");
    if (!message) continue;
    control.setAttribute("aria-invalid", "true");
    control.setAttribute("aria-describedby", id);
    control.closest(".field").append(Object.assign(document.createElement("p"), { id, className: "error", textContent: message }));
  }
}

async function preview() {
  const mine = ++latest;
  const page = await ask(form.dataset.preview, new FormData(form));
  if (page && mine === latest) showPreview(page);
  return page !== null;
}

/** Leaves the page only if the server will take the form. An error page in its place would lose what was typed. */
async function send(button) {
  if (!(await preview())) return;
  isSending = true;
  isEdited = false;
  form.requestSubmit(button);
  isSending = false;
}

async function changeRows(button) {
  const fields = part("fields");
  const data = new FormData(form, button);
  clearTimeout(timer);
  latest++;
  // What was typed while the answer is on its way would be lost.
  fields.disabled = true;
  const page = await ask(form.getAttribute("action"), data);
  fields.disabled = false;
  if (!page) return;
  fields.replaceWith(part("fields", page));
  showPreview(page);
  const path = CSS.escape(part("fields").dataset.focus);
  const next = form.querySelector(`[data-row="${path}"] .field [name], [data-list="${path}"]`);
  next ? next.focus() : part("fields").scrollIntoView();
}

form.addEventListener("input", ({ target }) => {
  if (!target.name) return;
  isEdited = true;
  latest++;
  clearTimeout(timer);
  timer = setTimeout(preview, PAUSE_MS);
});
form.addEventListener("change", ({ target }) => {
  // Later than the click that took the focus away, which a message must not move from under the pointer.
  if (target.value) setTimeout(markFields, PAUSE_MS);
});
form.addEventListener("click", (event) => {
  // A double click would publish twice, or remove the row that moves under the pointer.
  if (event.detail > 1 && event.target.closest("button")) event.preventDefault();
});
form.addEventListener("submit", (event) => {
  const verb = event.submitter.value.split(" ")[0];
  if (["add", "remove", "raise"].includes(verb)) {
    event.preventDefault();
    isEdited = true;
    changeRows(event.submitter);
  } else if (part("fields").disabled) {
    event.preventDefault();
  } else if (event.submitter.matches(".unseen")) {
    event.preventDefault();
    preview();
  } else if (verb === "try" && shown === latest && part("verdict").querySelector("li")) {
    // The new tab would only be a second copy of this form.
    event.preventDefault();
    part("verdict").querySelector("a").focus();
  } else if (verb !== "try" && !isSending) {
    event.preventDefault();
    send(event.submitter);
  }
});
addEventListener("beforeunload", (event) => isEdited && event.preventDefault());
