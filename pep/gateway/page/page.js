import { prove, readCertificate, readKey } from "./keys.js";

const WAIT_MS = 15000;
const FRESH_MS = 30000;

const element = (id) => document.getElementById(id);
const chosen = {};
let ageing;
// Each change of a choice starts a new turn, and an answer to an earlier one is dropped.
let turn = 0;

function show(state, heading = "", remark = "", value = "") {
  clearTimeout(ageing);
  element("heading").textContent = heading;
  element("value").textContent = value;
  element("remark").textContent = remark;
  if (state) {
    element("answer").dataset.state = state;
    element("answer").scrollIntoView({ block: "nearest" });
  } else {
    delete element("answer").dataset.state;
  }
}

async function call(path, body) {
  const sending = body && { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
  const stop = new AbortController();
  setTimeout(() => stop.abort(), WAIT_MS);
  let reply, answer;
  try {
    reply = await fetch(path, { ...sending, signal: stop.signal });
    answer = await reply.json();
  } catch {
    throw new Error("The gateway did not answer. Check your connection, and try again.");
  }
  if (!reply.ok) throw Object.assign(new Error(answer.detail), { refused: reply.status === 403 });
  return answer;
}

function watch(name, read) {
  const input = element(name);
  input.addEventListener("change", () => {
    const [file] = input.files;
    const say = (text) => {
      if (input.files[0] === file) element(`${name}-problem`).textContent = text;
    };
    say("");
    chosen[name] = file && read(file).catch((error) => say(error.message));
  });
}

async function choice(name) {
  if (!chosen[name]) element(`${name}-problem`).textContent = `Choose your ${name} first.`;
  return chosen[name];
}

function showReading({ name, unit, value }) {
  if (value === null) {
    show("missing", `${name}: no recent reading`, "You may read this, but the sensor is silent. Try again in a moment.");
    return;
  }
  element("value").classList.toggle("words", typeof value === "string");
  const time = new Date().toLocaleTimeString();
  show("reading", name, `Read at ${time}`, `${value} ${unit}`.trim());
  ageing = setTimeout(() => {
    element("answer").dataset.state = "old";
    element("remark").textContent = `Out of date: read at ${time}`;
  }, FRESH_MS);
}

async function ask() {
  const ours = ++turn;
  const resource = new FormData(element("form")).get("resource");
  const [certificate, key] = await Promise.all([choice("certificate"), choice("key")]);
  if (!certificate || !key) {
    element(certificate ? "key" : "certificate").focus();
    return;
  }
  show("waiting", "Asking…");
  try {
    const { challenge } = await call("challenges", {});
    const reading = await call("readings", { resource, certificate, challenge, proof: await prove(key, challenge) });
    if (ours === turn) showReading(reading);
  } catch (error) {
    if (ours !== turn) return;
    if (error.refused) show("refused", "Access refused", error.message);
    else show("failed", "No answer", error.message);
  }
}

async function list() {
  const { title, resources } = await call("resources");
  document.title = element("title").textContent = title;
  for (const [place, { id, name }] of resources.entries()) {
    const label = document.createElement("label");
    const radio = { type: "radio", name: "resource", value: id, checked: place === 0 };
    label.append(Object.assign(document.createElement("input"), radio), name);
    element("resources").append(label);
  }
  element("ask").disabled = !isSecureContext;
}

element("insecure").hidden = isSecureContext;
element("identity").disabled = !isSecureContext;
watch("certificate", readCertificate);
watch("key", readKey);
element("form").addEventListener("change", () => {
  turn++;
  show(null);
});
element("form").addEventListener("submit", (event) => {
  event.preventDefault();
  ask();
});
list().catch(() => show("failed", "No list of resources", "Check your connection, and reload this page."));
