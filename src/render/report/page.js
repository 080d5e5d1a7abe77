/* global plotAlphas, plotMembers */

/**
 * @typedef {{kind: string, text: string, to: number, before: number[], after: number[]}} Move
 * @typedef {{svg: string, whole: boolean, situations: number, bdepu: number, cs: number,
 *            moves: Move[], omitted: number}} Member
 * @typedef {{tree: string, ceg: string, orders: string | null, plots: Plots,
 *            gallery: {members: Member[], shown: number, start: number}}} Data
 */

const PAGE_SIZE = 6;

/** @param {string} id */
function byId(id) {
  const element = document.getElementById(id);
  if (!element) throw new Error(`The page has no #${id}`);
  return element;
}

/** @type {Data} */
const data = JSON.parse(byId("data").textContent ?? "");
const { members, shown, start } = data.gallery;
const gallery = [...members.keys()]
  .slice(0, shown)
  .sort((a, b) => Number(members[b].whole) - Number(members[a].whole));
/** @type {{page: number, member: number, move: number, trail: number[]}} */
const state = { page: 0, member: start, move: 0, trail: [] };

/**
 * @param {string} tag
 * @param {...(Node | string)} children
 */
function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

/**
 * @param {() => void} action
 * @param {...(Node | string)} children
 */
function button(action, ...children) {
  const made = element("button", ...children);
  made.addEventListener("click", action);
  return made;
}

/**
 * @param {string} source
 * @param {number[]} changed situations to highlight
 */
function picture(source, changed = []) {
  const svg = new DOMParser().parseFromString(source, "image/svg+xml").documentElement;
  for (const node of changed) {
    for (const part of svg.querySelectorAll(`.s${node}`)) part.classList.add("changed");
  }
  return svg;
}

/**
 * A picture that fits its width at first, and scrolls when enlarged.
 * @param {string} title
 * @param {HTMLElement} svg
 */
function zoomable(title, svg) {
  const viewport = element("div", svg);
  viewport.className = "viewport";
  viewport.tabIndex = 0;
  viewport.role = "img";
  viewport.ariaLabel = title;
  const natural = parseFloat(svg.getAttribute("width") ?? "") * 1.6;
  const fit = () => (svg.style.width = `min(100%, ${natural}px)`);
  const zoom = (/** @type {number} */ factor) => {
    const middle = (viewport.scrollTop + viewport.clientHeight / 2) / viewport.scrollHeight;
    svg.style.width = `${Math.max(40, svg.getBoundingClientRect().width * factor)}px`;
    viewport.scrollTop = middle * viewport.scrollHeight - viewport.clientHeight / 2;
  };
  const controls = [button(() => zoom(1 / 1.5), "\u2212"), button(() => zoom(1.5), "+"), button(fit, "Fit")];
  ["Zoom out", "Zoom in", "Fit"].forEach((name, i) => (controls[i].ariaLabel = `${name}: ${title}`));
  fit();
  // A tall tree would otherwise open on an empty corner.
  requestAnimationFrame(() => {
    const focus = (svg.querySelector(".changed") ?? svg.querySelector(".node"))?.getBoundingClientRect();
    if (focus) viewport.scrollTop = focus.top - viewport.getBoundingClientRect().top - viewport.clientHeight / 2;
  });
  return element("figure", element("figcaption", element("span", title), ...controls), viewport);
}

/** @param {number} id */
function nameOf(id) {
  const number = gallery.includes(id) ? gallery.indexOf(id) + 1 : id + 1;
  return `member ${number}${id === start ? " (your tree)" : ""}`;
}

/** @param {string} text */
const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** @param {Member} member */
const factsOf = (member) => `${member.situations} situations${member.whole ? ", variables whole" : ""}`;

/**
 * @param {string} list
 * @param {number} place
 */
function press(list, place) {
  byId(list).querySelectorAll("button").forEach((item, i) => (item.ariaPressed = String(i === place)));
}

function showGallery() {
  const pages = Math.ceil(gallery.length / PAGE_SIZE);
  const ids = gallery.slice(state.page * PAGE_SIZE, (state.page + 1) * PAGE_SIZE);
  const cards = ids.map((id) => {
    const thumbnail = picture(members[id].svg);
    thumbnail.ariaHidden = "true";
    const title = element("strong", capital(nameOf(id)));
    return element("li", button(() => walkTo(id), title, element("small", factsOf(members[id])), thumbnail));
  });
  byId("gallery").replaceChildren(...cards);
  press("gallery", ids.indexOf(state.member));
  byId("page").textContent = `Page ${state.page + 1} of ${pages}`;
  byId("previous").toggleAttribute("disabled", state.page === 0);
  byId("next").toggleAttribute("disabled", state.page === pages - 1);
}

/** @param {number} place */
function showMove(place) {
  state.move = place;
  const member = members[state.member];
  const move = member.moves.at(place);
  const before = move ? `Before: ${nameOf(state.member)}` : capital(nameOf(state.member));
  const figures = [zoomable(before, picture(member.svg, move?.before))];
  if (move) figures.push(zoomable(`After: ${nameOf(move.to)}`, picture(members[move.to].svg, move.after)));
  byId("move-pictures").replaceChildren(...figures);
  byId("follow").hidden = !move;
  if (move) byId("follow").textContent = `Follow this move to ${nameOf(move.to)}`;
  press("moves", place);
}

function showMember() {
  const member = members[state.member];
  byId("chosen").textContent = `Moves from ${nameOf(state.member)}`;
  byId("facts").textContent =
    `${factsOf(member)}; log BDepu ${member.bdepu.toFixed(6)}, log CS-BDeu ${member.cs.toFixed(6)}. ` +
    "The part that a move changes is drawn in thick red.";
  const items = member.moves.map((move, i) => element("li", button(() => showMove(i), capital(move.text))));
  byId("moves").replaceChildren(...items);
  byId("omitted").textContent = member.omitted
    ? `Moves that lead to members not drawn in this report: ${member.omitted}.`
    : "";
  byId("back").toggleAttribute("disabled", state.trail.length === 0);
  showMove(0);
  showGallery();
}

/**
 * @param {number} id
 * @param {boolean} remember
 */
function walkTo(id, remember = true) {
  if (remember) state.trail.push(state.member);
  state.member = id;
  showMember();
  byId("chosen").focus({ preventScroll: true });
  byId("chosen").scrollIntoView();
}

/** @param {number} step */
function turnPage(step) {
  state.page += step;
  showGallery();
  if (byId(step > 0 ? "next" : "previous").hasAttribute("disabled")) byId(step > 0 ? "previous" : "next").focus();
}

byId("previous").addEventListener("click", () => turnPage(-1));
byId("next").addEventListener("click", () => turnPage(1));
byId("follow").addEventListener("click", () => walkTo(members[state.member].moves[state.move].to));
byId("back").addEventListener("click", () => walkTo(state.trail.pop() ?? start, false));
if (data.orders) byId("orders").append(picture(data.orders));
byId("model-pictures").append(
  zoomable("The staged tree", picture(data.tree)),
  zoomable("Its chain event graph", picture(data.ceg)),
);
for (const { svg, caption } of [plotMembers(data.plots), plotAlphas(data.plots)]) {
  svg.role = "img";
  svg.ariaLabel = caption;
  byId("plots").append(element("figure", svg, element("figcaption", caption)));
}
showMember();
