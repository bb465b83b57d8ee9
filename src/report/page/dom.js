// Building blocks of the page. Strings only ever become text nodes, so an id cannot become markup.
'use strict';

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

/** @param {string[]} headers those that start with # are of numbers @param {string[][]} rows @returns {HTMLElement} */
function table(headers, rows) {
  const styles = headers.map(header => (header.startsWith('#') ? {class: 'number'} : {}));
  const line = (tag, cells) => element('tr', {}, cells.map((cell, i) => element(tag, styles[i], cell)));
  return element('div', {class: 'scroll'}, element('table', {},
    element('thead', {}, line('th', headers.map(header => header.replace(/^#/, '')))),
    element('tbody', {}, rows.map(row => line('td', row)))));
}

/** @param {string} title @param {Object} attributes @param {...Child} children @returns {HTMLElement} */
function card(title, attributes, ...children) {
  return element('section', attributes, element('h2', {}, title), children);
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

/** @param {string} title @param {...Node} extras */
function setMasthead(title, ...extras) {
  document.title = `${title} · trimpack`;
  document.getElementById('masthead').replaceChildren(element('span', {class: 'brand'}, 'trimpack'), element('h1', {}, title), ...extras);
}
