// The inputs of the workbench, and its message about what went wrong.
'use strict';

/** @param {string} text */
function complain(text) {
  hush();
  document.body.append(element('div', {id: 'message', role: 'alert'}, element('span', {}, text), button('×', hush, {'aria-label': 'Close', class: 'link'})));
}

function hush() {
  document.getElementById('message')?.remove();
}

/** @param {function(...any): any} work @returns {function(...any): Promise<void>} the same, but it shows its failure to the user */
function guarded(work) {
  return async (...values) => {
    try {
      await work(...values);
    } catch (error) {
      complain(error.message);
    }
  };
}

/** @param {string} label @param {function(): any} work @param {Object} attributes @returns {HTMLButtonElement} */
function action(label, work, attributes = {}) {
  return button(label, guarded(() => {
    hush();
    return work();
  }), attributes);
}

/** @param {string} label @param {HTMLElement} control @param {string} kind a further class @returns {HTMLElement} */
function field(label, control, kind = '') {
  return element('label', {class: `field ${kind}`}, element('span', {}, label), control);
}

/**
 * @param {(string | string[])[]} choices each a value, or a value and its label
 * @param {string} value @param {function(string): any} change @param {Object} attributes @returns {HTMLSelectElement}
 */
function menu(choices, value, change, attributes = {}) {
  const node = element('select', attributes, choices.map(choice => [choice].flat()).map(([own, label]) => element('option', {value: own}, label ?? own)));
  node.value = value;
  node.addEventListener('change', guarded(() => change(node.value)));
  return node;
}

/** @param {string | number} value @param {function(string): any} change @param {Object} attributes @returns {HTMLInputElement} */
function input(value, change, attributes = {}) {
  const node = element('input', attributes);
  node.value = String(value ?? '');
  node.addEventListener('change', guarded(() => change(node.value)));
  return node;
}

/** @param {?number} value @param {function(number=): any} change gets nothing for an empty input @param {Object} attributes @returns {HTMLInputElement} */
function numberInput(value, change, attributes = {}) {
  return input(value, text => change(text === '' ? undefined : Number(text)), {type: 'number', step: 'any', ...attributes});
}

/** @param {boolean} value @param {function(boolean): any} change @param {string} label @returns {HTMLInputElement} */
function checkbox(value, change, label) {
  const node = element('input', {type: 'checkbox', 'aria-label': label, ...(value && {checked: ''})});
  node.addEventListener('change', guarded(() => change(node.checked)));
  return node;
}

/** @param {string} label @param {function(File): any} open @param {string} id @returns {HTMLElement} */
function fileButton(label, open, id) {
  const chooser = element('input', {type: 'file', id, hidden: ''});
  chooser.addEventListener('change', guarded(() => {
    const [file] = chooser.files;
    // The same file may be chosen again after it has been corrected.
    chooser.value = '';
    return file && open(file);
  }));
  return element('span', {}, action(label, () => chooser.click()), chooser);
}

/** @param {HTMLElement} node @param {...(Child | Child[])} children */
function refill(node, ...children) {
  node.replaceChildren();
  filled(node, {}, children);
}

/** @param {number} count @param {string} one @param {string} several @returns {string} */
const counted = (count, one, several) => `${number(count, 12)} ${count === 1 ? one : several}`;

/** @param {string} text @returns {HTMLElement} */
const warning = text => element('p', {class: 'warning wide'}, text);
