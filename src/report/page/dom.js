// Building blocks of the page. Strings only ever become text nodes, so an id cannot become markup.
'use strict';

/** What the page shows. The workbench changes its `problem` as the user works. */
const data = JSON.parse(document.getElementById('data').textContent);

/** @typedef {Node | string | null | false} Child */

/**
 * @template {Element} T
 * @param {T} node @param {Object} attributes @param {(Child | Child[])[]} children @returns {T}
 */
function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  for (const child of children.flat()) if (child) node.append(child);
  return node;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {Object} attributes @param {...(Child | Child[])} children @returns {HTMLElementTagNameMap[Tag]}
 */
function element(tag, attributes = {}, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

/** @param {string} tag @param {Object} attributes @param {...(Child | Child[])} children @returns {SVGElement} */
function shape(tag, attributes = {}, ...children) {
  return filled(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

const numberFormats = new Map();

/** @param {?number} value @param {number} digits significant ones @returns {string} */
function number(value, digits = 6) {
  if (value === null || value === undefined || !Number.isFinite(value)) return '–';
  if (!numberFormats.has(digits)) numberFormats.set(digits, new Intl.NumberFormat('en', {maximumSignificantDigits: digits}));
  return numberFormats.get(digits).format(Math.abs(value) < 1e-9 ? 0 : value);
}

/** @param {string} label @param {function(): any} act @param {Object} attributes @returns {HTMLButtonElement} */
function button(label, act, attributes = {}) {
  const node = element('button', {type: 'button', ...attributes}, label);
  node.addEventListener('click', () => act());
  return node;
}

/** Leaves work on a node undone until the page is printed. @param {HTMLElement} node @param {function(): void} work @returns {HTMLElement} */
function finishedForPrint(node, work) {
  node.classList.add('unfinished');
  node.addEventListener('finish', work, {once: true});
  return node;
}

/** Does the work that has been left. @param {string} selector of the nodes */
function finish(selector = '*') {
  for (let node; (node = document.querySelector(`${selector}.unfinished`));) {
    node.classList.remove('unfinished');
    node.dispatchEvent(new Event('finish'));
  }
}
window.addEventListener('beforeprint', () => finish());
window.matchMedia('print').addEventListener('change', event => event.matches && finish());

/** @param {function(): Child[]} make @param {Object} attributes @returns {HTMLElement} a part that only paper shows */
function printout(make, attributes = {}) {
  const node = element('div', {class: 'print-only', ...attributes});
  return finishedForPrint(node, () => filled(node, {}, make()));
}

/**
 * A long table may get its rows as it is scrolled, since laying out thousands takes seconds.
 * @template Row
 * @param {string[]} headers those that start with # are of numbers
 * @param {Row[]} rows @param {function(Row, number): any} cellsOf @param {number} batch rows at a time @returns {HTMLElement}
 */
function table(headers, rows, cellsOf = row => row, batch = data.rowsAtATime ?? Infinity) {
  const styles = headers.map(header => (header.startsWith('#') ? {class: 'number'} : {}));
  const line = (tag, cells) => element('tr', {}, cells.map((cell, i) => element(tag, styles[i], cell)));
  const body = element('tbody');
  const node = element('div', {class: 'scroll'}, element('table', {},
    element('thead', {}, line('th', headers.map(header => header.replace(/^#/, '')))), body));
  let shown = 0;
  const extend = count => {
    for (const end = Math.min(shown + count, rows.length); shown < end; ++shown) body.append(line('td', cellsOf(rows[shown], shown)));
  };
  extend(batch);
  if (shown === rows.length) return node;
  node.addEventListener('scroll', () => node.scrollTop + 3 * node.clientHeight > node.scrollHeight && extend(batch));
  return finishedForPrint(node, () => extend(rows.length));
}

/** @param {string} title @param {Object} attributes @param {...Child} children @returns {HTMLElement} */
function card(title, attributes, ...children) {
  return element('section', attributes, element('h2', {}, title), children);
}

/** @param {string} kind a further class @returns {HTMLElement} a node whose children lie in the grid of the page */
function part(kind = '') {
  return element('div', {class: `contents ${kind}`});
}

/** @param {string} text @returns {HTMLElement} */
function note(text) {
  return element('p', {class: 'note'}, text);
}

/** @param {number} share @param {string} text @returns {HTMLElement} */
function gauge(share, text) {
  return element('span', {class: 'gauge'}, text, element('i', {style: `--share:${Math.min(100 * share, 100)}%`}));
}

/** @param {(string | number)[]} values @returns {string} the first few of them */
function few(values) {
  return values.slice(0, 6).join(', ') + (values.length > 6 ? ` and ${values.length - 6} more` : '');
}

/** @param {[string, string][]} entries colour and label @returns {HTMLElement} */
function legend(entries) {
  return element('div', {class: 'legend'},
    entries.map(([colour, label]) => element('span', {}, element('i', {style: `background:${colour}`}), label)));
}
