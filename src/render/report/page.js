/* global EffectPanel, Gallery, byId, caveat, drawTree, element, picture, plotAlphas, plotMembers, zoomable */

/**
 * @typedef {{tree: PackedTree | null, words: string[], variables?: string, orders?: string, ceg?: string,
 *            effects: EffectData | null, noEffects: string | null, gallery: GalleryData | null,
 *            plots: Plots | null}} Data
 */

/** @type {Data} */
const data = JSON.parse(byId("data").textContent ?? "");

/** @param {string} source */
function showVariables(source) {
  const svg = picture(source);
  byId("variables").prepend(zoomable("The variables, and how each depends on its parents", svg));
  byId("variables").hidden = false;

  const kinds = [...svg.querySelectorAll(".edge a")].map((link) => link.getAttribute("xlink:title"));
  for (const entry of byId("legend").querySelectorAll("li")) {
    entry.hidden = !kinds.includes(entry.firstChild?.textContent ?? "");
  }
}

function showModel() {
  byId("model-pictures").append(
    data.tree ? zoomable("The staged tree", drawTree(data.tree, data.words)) : caveat("The tree is too large for a page."),
    data.ceg
      ? zoomable("Its chain event graph: each edge starts at its label", picture(data.ceg))
      : caveat("Its chain event graph has too many edges to be read, and is left out."),
  );
}

/** @param {Plots} plots */
function showPlots(plots) {
  for (const { svg, caption } of [plotMembers(plots), plotAlphas(plots)]) {
    svg.role = "img";
    svg.ariaLabel = caption;
    byId("plots").append(element("figure", svg, element("figcaption", caption)));
  }
}

function showLinks() {
  for (const section of document.querySelectorAll("section")) {
    const link = element("a", section.querySelector("h2")?.textContent ?? "");
    link.href = `#${section.id}`;
    document.querySelector("nav")?.append(link);
  }
}

if (data.variables) showVariables(data.variables);

if (data.effects) new EffectPanel(data.effects).pickFirst();
else byId("effects").replaceChildren(element("h2", "Effects"), element("p", `Effects are not worked out: ${data.noEffects}.`));

if (data.orders) byId("order-parts").append(zoomable("Which variable comes before which", picture(data.orders)));
showModel();

if (data.gallery) new Gallery(data.gallery, data.words).showMember();
else byId("members").replaceChildren(element("h2", "Members"), element("p", "They are too large to show. Try steq sample."));

if (data.plots) showPlots(data.plots);
else byId("scores").remove();
showLinks();
