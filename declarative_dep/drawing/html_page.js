"use strict";
// Pages through the figures of each section, and narrows them by the claims that the reader keeps or rejects.

const byId = (id) => document.getElementById(id);
const partsOf = (figure) => [...figure.querySelectorAll("[data-claim]")];

const sentences = [...document.querySelectorAll("section")].map((section) => ({
  section,
  analyses: [...section.querySelectorAll("figure")].map((figure) => ({
    figure,
    claims: new Set(partsOf(figure).map((part) => part.dataset.claim)),
    facts: figure.dataset.facts?.split("\n"), // only phrase trees have them
  })),
  choices: [],
  shown: undefined,
}));
let current = sentences[0];

function remaining() {
  return current.analyses.filter(({ claims }) => current.choices.every(({ claim, keep }) => claims.has(claim) === keep));
}

function choose(part, keep) {
  const claim = part.dataset.claim;
  if (current.choices.some((choice) => choice.claim === claim && choice.keep === keep)) return;
  current.choices.push({ claim, keep, spoken: part.getAttribute("aria-label"), madeOn: current.shown });
  show();
}

function undo() {
  current.shown = current.choices.pop()?.madeOn ?? current.shown;
  show();
}

function turnAnalysis(step) {
  const left = remaining();
  current.shown = left[left.indexOf(current.shown) + step] ?? current.shown;
  show();
}

function turnSentence(step) {
  current = sentences[sentences.indexOf(current) + step] ?? current;
  show();
}

// Conditions that hold of the analyses that are left and of no others; null if heads and tags cannot tell them apart.
function separatingConditions(left) {
  const conditions = [];
  let others = current.analyses.filter((analysis) => !left.includes(analysis));
  while (others.length) {
    const { facts } = others[0];
    const shared = left[0].facts.find((fact) => !facts.includes(fact) && left.every((one) => one.facts.includes(fact)));
    if (shared) {
      conditions.push(shared);
      others = others.filter((other) => other.facts.includes(shared));
      continue;
    }
    const telling = [...new Set(left.map((one) => facts.find((fact) => !one.facts.includes(fact))))];
    if (telling.includes(undefined)) return null;
    conditions.push(`not (${telling.join(" and ")})`);
    others = others.filter((other) => !telling.every((fact) => other.facts.includes(fact)));
  }
  return conditions;
}

function showQuery(left) {
  const isPhrases = Boolean(current.analyses[0]?.facts);
  const conditions = isPhrases
    ? left.length && separatingConditions(left)
    : current.choices.map(({ claim, keep }) => (keep ? claim : `not (${claim})`));
  const given = current.section.dataset.where;
  const query = conditions ? [...(given ? [`(${given})`] : []), ...conditions].join(" and ") : "";
  byId("query").textContent = query && `--where '${query.replaceAll("'", "'\\''")}'`;
  byId("caveat").textContent =
    conditions === null ? "No --where query says this: these trees differ in more than heads, labels and tags."
    : isPhrases && conditions.length ? "Of the analyses on this page, it selects the same ones."
    : "";
}

function showChoices() {
  const items = current.choices.map(({ keep, spoken }) =>
    Object.assign(document.createElement("li"), { textContent: `${keep ? "Kept" : "Rejected"}: ${spoken}` }),
  );
  byId("choices").replaceChildren(...items);
  byId("undo").disabled = !items.length;
}

function showFigure(left) {
  for (const analysis of current.analyses) analysis.figure.hidden = analysis !== current.shown;
  for (const part of current.shown ? partsOf(current.shown.figure) : []) {
    const claim = part.dataset.claim;
    part.classList.toggle("open", !left.every(({ claims }) => claims.has(claim)));
    part.classList.toggle("kept", current.choices.some((choice) => choice.claim === claim));
  }
}

function showPosition(left) {
  const index = left.indexOf(current.shown);
  const total = current.choices.length ? ` left, out of ${current.analyses.length}` : "";
  byId("position").textContent = left.length ? `${index + 1} of ${left.length}${total}` : `None${total}`;
  byId("previous").disabled = index <= 0;
  byId("next").disabled = index === left.length - 1;
  byId("sentence").selectedIndex = sentences.indexOf(current);
}

function show() {
  const left = remaining();
  if (!left.includes(current.shown)) current.shown = left[0];
  for (const sentence of sentences) sentence.section.hidden = sentence !== current;
  byId("analyses").hidden = byId("narrowing").hidden = current.analyses.length < 2;
  showPosition(left);
  showFigure(left);
  showChoices();
  showQuery(left);
}

function onClick(event) {
  const part = event.target.closest("[data-claim]");
  if (part) choose(part, event.shiftKey === byId("rejects").checked);
}

function onKey(event) {
  const isForBrowser = event.ctrlKey || event.metaKey || event.altKey;
  const isForControl = event.key.startsWith("Arrow") && event.target.matches("select, input");
  const part = event.target.closest("[data-claim]");
  const action = {
    arrowleft: () => turnAnalysis(-1),
    arrowright: () => turnAnalysis(1),
    p: () => turnSentence(-1),
    n: () => turnSentence(1),
    u: undo,
    ...(part && { enter: () => choose(part, true), " ": () => choose(part, true), x: () => choose(part, false) }),
  }[event.key.toLowerCase()];
  if (!action || isForBrowser || isForControl) return;
  event.preventDefault();
  action();
}

if (current) {
  for (const { section } of sentences) {
    byId("sentence").add(new Option(`${section.dataset.number}. ${section.querySelector("h1").textContent}`));
  }
  byId("sentences").hidden = sentences.length < 2;
  byId("sentence").onchange = (event) => turnSentence(event.target.selectedIndex - sentences.indexOf(current));
  byId("previous-sentence").onclick = () => turnSentence(-1);
  byId("next-sentence").onclick = () => turnSentence(1);
  byId("previous").onclick = () => turnAnalysis(-1);
  byId("next").onclick = () => turnAnalysis(1);
  byId("undo").onclick = undo;
  document.addEventListener("click", onClick);
  document.addEventListener("keydown", onKey);
  show();
}
