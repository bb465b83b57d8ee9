// The deck plan of one leg. Positions have only an arm, so decks and rows follow from how they relate.
'use strict';

/** @param {Object} aircraft @returns {Object[]} its positions, each with its index and those that it overlaps */
function positionsOf(aircraft) {
  const positions = aircraft.positions.map((position, index) => ({...position, index, overlaps: new Set()}));
  const named = new Map(positions.map(position => [position.id, position]));
  for (const pair of aircraft.overlaps ?? []) {
    const [one, other] = pair.map(id => named.get(id));
    one.overlaps.add(other);
    other.overlaps.add(one);
  }
  return positions;
}

/** Positions are on one deck if they overlap, block each other or take the same type. @param {Object[]} positions @returns {Object[][]} */
function decksOf(positions) {
  const links = position => [...position.takes.map(id => `type ${id}`),
    ...[position.id, ...(position.blocked_by ?? []), ...[...position.overlaps].map(other => other.id)].map(id => `position ${id}`)];
  let groups = [];
  for (const position of positions) {
    const own = links(position), joined = groups.filter(group => own.some(link => group.links.has(link)));
    groups = [...groups.filter(group => !joined.includes(group)),
      {links: new Set([...own, ...joined.flatMap(group => [...group.links])]), members: [...joined.flatMap(group => group.members), position]}];
  }
  return groups.map(group => group.members.sort((a, b) => a.index - b.index)).sort((a, b) => a[0].index - b[0].index);
}

/** @param {Object} position @returns {number} along the aircraft */
function lengthOf(position) {
  const types = data.problem.holds.filter(type => position.takes.includes(type.id));
  return Math.max(0, ...types.map(type => (type.size ?? type.max)[0] - (type.min?.[0] ?? 0)));
}

/**
 * The positions in use, and as many others as would fit beside them, each in the first row where it has room.
 * @param {Object[]} deck @param {number[]} loadOn by position @param {number} least length that its text needs
 * @returns {{position: Object, row: number, isAlone: boolean, reach: number}[]}
 */
function tilesOf(deck, loadOn, least) {
  const shown = deck.filter(position => loadOn[position.index] >= 0);
  for (const position of deck) if (!shown.some(other => other === position || other.overlaps.has(position))) shown.push(position);
  const tiles = shown.sort((a, b) => a.arm - b.arm || (a.side_arm ?? 0) - (b.side_arm ?? 0) || a.index - b.index).map(position => ({position, length: lengthOf(position) || least, row: -1, isAlone: true, reach: 0}));
  const apart = (a, b) => Math.abs(a.position.arm - b.position.arm);
  for (const tile of tiles) {
    const beside = tiles.filter(other => other !== tile && apart(tile, other) < 0.35 * (tile.length + other.length));
    for (tile.row = 0; beside.some(other => other.row === tile.row);) tile.row++;
    tile.isAlone = beside.length === 0;
    tile.reach = Math.min(Math.max(tile.length, least) / 2, ...tiles.filter(other => other !== tile && !beside.includes(other))
      .map(other => apart(tile, other) * tile.length / (tile.length + other.length)));
  }
  return tiles;
}

/** @param {Object} position @param {?NumberedLoad} load @param {boolean} isHandled @param {Object} box @returns {SVGElement} */
function drawTile(position, load, isHandled, box) {
  const lines = load ? [position.id, `ULD ${load.number}`, number(load.gross, 5)] : [position.id];
  const style = load ? `--stop:${seriesColour(load.plan.positions.length - 1)}` : '';
  const label = load ? `${position.id}: ULD ${load.name}, ${number(load.gross)} ${load.massUnit}, for stop ${load.plan.positions.length}` : `${position.id}: empty`;
  return shape('g', {class: load ? `uld${isHandled ? ' handled' : ''}` : 'vacant', style, ...(load && {role: 'button', tabindex: 0})},
    shape('title', {}, label), shape('rect', {...box, rx: 4}),
    lines.map((line, i) => shape('text', {x: box.x + box.width / 2, y: box.y + box.height / 2 + 4 + 13 * (i - (lines.length - 1) / 2)}, line)));
}

/** @param {Object} leg @param {NumberedLoad[]} loads @param {function(number): void} choose @returns {SVGElement} */
function deckPlan(leg, loads, choose) {
  const [width, rowHeight, deckGap, leastWidth] = [1200, 50, 14, 70], positions = positionsOf(data.problem.aircraft);
  const margin = Math.max(...positions.map(lengthOf)) / 3 || 1, arms = [leg.with_fuel.arm, ...positions.map(position => position.arm)];
  const low = Math.min(...arms) - margin, high = Math.max(...arms) + margin, scale = (width - leastWidth) / (high - low);
  const x = arm => leastWidth / 2 + (arm - low) * scale;
  const svg = shape('svg', {class: 'deck'});
  let top = 18;
  for (const deck of decksOf(positions)) {
    const tiles = tilesOf(deck, leg.load_on, leastWidth / scale), rows = 1 + Math.max(...tiles.map(tile => tile.row));
    svg.append(shape('rect', {class: 'floor', x: 1, y: top - 3, width: width - 2, height: rows * rowHeight + 6, rx: 10}));
    for (const {position, row, isAlone, reach} of tiles) {
      const index = leg.load_on[position.index];
      const tile = drawTile(position, loads[index], leg.handled.includes(index), {x: x(position.arm - reach) + 1, y: top + row * rowHeight + 2,
        width: Math.max(2 * reach * scale - 2, 1), height: (isAlone ? rows : 1) * rowHeight - 4});
      if (index >= 0) {
        tile.addEventListener('click', () => choose(index));
        tile.addEventListener('keydown', event => event.key === 'Enter' && choose(index));
      }
      svg.append(tile);
    }
    top += rows * rowHeight + deckGap;
  }
  return filled(svg, {viewBox: `0 0 ${width} ${top + 8}`}, [
    shape('path', {d: `M${x(leg.with_fuel.arm)} 14l-7 -12h14z`, fill: GRAVITY_COLOUR}),
    ticks(low, high).map(arm => shape('text', {x: x(arm), y: top + 4}, `${number(arm)} ${data.problem.units.length}`))]);
}
