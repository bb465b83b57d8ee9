// The table in which the items of the cargo are edited.
'use strict';

const ROTATIONS = [['upright', 'upright'], ['any', 'any way'], ['none', 'not at all']];
const KEYS_WITH_A_COLUMN = ['id', 'size', 'mass', 'count', 'rotation', 'stackable', 'stop'];

/** @param {Object} item @param {function(): void} changed @returns {Child[]} */
function itemCells(item, changed) {
  const setter = key => value => {
    if (value === undefined) delete item[key];
    else item[key] = value;
    changed();
  };
  const setEdge = k => edge => setter('size')(item.size.map((old, n) => (n === k || (item.shape === 'cylinder' && n + k === 1) || item.shape === 'ball' ? edge : old)));
  const rotation = item.rotation ?? 'upright', isList = Array.isArray(rotation);
  const others = Object.entries(item).filter(([key]) => !KEYS_WITH_A_COLUMN.includes(key))
    .map(([key, value]) => key.replaceAll('_', ' ') + (value === true ? '' : ` ${value}`));
  return [
    input(item.id, setter('id'), {'aria-label': 'Id'}),
    numberInput(item.count ?? 1, setter('count'), {'aria-label': 'Count', min: 1, step: 1}),
    ...['Length', 'Width', 'Height'].map((label, k) => k < item.size.length && numberInput(item.size[k], setEdge(k), {'aria-label': label})),
    numberInput(item.mass, setter('mass'), {'aria-label': 'Mass'}),
    menu([...ROTATIONS, ...(isList ? [['', `${rotation.join(' or ')} up`]] : [])], isList ? '' : rotation, value => setter('rotation')(value || rotation), {'aria-label': 'May turn'}),
    checkbox(item.stackable !== false, value => setter('stackable')(value ? undefined : false), 'Stackable'),
    numberInput(item.stop, setter('stop'), {'aria-label': 'Stop', min: 1, step: 1}),
    others.join('; ')];
}

/** @param {{items: Object[], units: Object}} cargo is edited in place @param {function(): void} changed @returns {HTMLElement} */
function rowsCard(cargo, changed) {
  const {items, units} = cargo, rows = element('div');
  const removal = item => {
    const node = button('×', () => {
      items.splice(items.indexOf(item), 1);
      node.closest('tr').remove();
      changed();
    }, {class: 'link', 'aria-label': 'Remove the row'});
    return node;
  };
  const show = () => refill(rows, table(
    ['Id', '#Count', ...['Length', 'Width', 'Height'].map(edge => `#${edge} (${units.length})`), `#Mass (${units.mass})`, 'May turn', 'Stackable', '#Stop', 'Other rules', ''],
    [...items], item => [...itemCells(item, changed), removal(item)], 60));
  const add = () => {
    const taken = new Set(items.map(item => item.id));
    let n = 1;
    while (taken.has(`new ${n}`)) ++n;
    items.unshift({id: `new ${n}`, size: [...(items[0]?.size ?? [1, 1, 1])], mass: items[0]?.mass, count: 1});
    changed();
    show();
    rows.querySelector('input').select();
  };
  show();
  return card('Rows', {class: 'wide', id: 'rows'}, rows, element('div', {class: 'bar'}, button('Add a row', add)));
}
