// Builds the page of a report from its data.
'use strict';

/** @param {string} title @param {...Node} extras */
function setMasthead(title, ...extras) {
  document.title = `${title} · trimpack`;
  document.getElementById('masthead').replaceChildren(element('span', {class: 'brand'}, 'trimpack'), element('h1', {}, title), ...extras);
}

/** @param {string} name of one plan @param {function(Object): void} show @returns {HTMLSelectElement} */
function planChooser(name, show) {
  const chooser = element('select', {id: 'layout', 'aria-label': name},
    data.plans.map((plan, i) => element('option', {value: i}, `${name} ${i + 1}: ${number(plan.objective ?? plan.cost)}`)));
  chooser.addEventListener('change', () => show(data.plans[chooser.selectedIndex]));
  return chooser;
}

/** @param {HTMLElement} content */
function showPlans(content) {
  const {loads, flight} = data.plans[0];
  const show = plan => {
    setMasthead(data.title, statusPill(plan), button(flight ? 'Print loading instruction' : `Print load sheet${loads ? 's' : ''}`, () => window.print()));
    view.show(plan);
  };
  const view = new (loads ? ShipmentView : PlanView)(data.plans.length > 1 && planChooser(loads ? 'Shipment' : 'Layout', show));
  view.search.append(...searchCards(data.statistics));
  content.append(view.node, footer());
  show(data.plans[0]);
}

/** @param {HTMLElement} content */
function showComparison(content) {
  setMasthead(`Comparison of ${data.comparison.runs.length} runs`);
  content.append(...comparisonCards(data.comparison), element('footer', {class: 'wide'}, `trimpack ${data.version}`));
}

(data.comparison ? showComparison : showPlans)(document.getElementById('content'));
