// Moves, turns and pins the pieces of one hold, with undo. The server's verifier judges each change.
'use strict';

/** @typedef {{plan: Object, faults: string[], pins: number[], chosen: number}} Draft pins and chosen are indices of placements */

const [CHOSEN_COLOUR, PINNED_COLOUR] = ['#ffd21f', '#14202f'];

/** @param {Object} plan @param {Object} placement @returns {number} the index of the piece that stands there, or -1 */
function indexIn(plan, {id, center, size}) {
  const isNear = (values, others) => values.every((value, k) => Math.abs(value - others[k]) <= 1e-6 * size[k]);
  return plan.placements.findIndex(other => other.id === id && isNear(center, other.center) && isNear(size, other.size));
}

/** @param {Object} placement @param {number} a @param {number} b @returns {Object} it after a quarter turn from one axis to the other, on the same base */
function turned(placement, a, b) {
  const source = k => (k === a ? b : k === b ? a : k), size = placement.size.map((_, k) => placement.size[source(k)]);
  return {...placement, size, center: placement.center.map((middle, k) => middle + (size[k] - placement.size[k]) / 2),
    ...(placement.axis !== undefined && {axis: source(placement.axis)}),
    ...(placement.cg_offset && {cg_offset: size.map((_, k) => (k === a ? -1 : 1) * placement.cg_offset[source(k)])})};
}

/** @param {Load} load @param {number[]} indices @param {boolean} isDown @returns {number[]} those pieces, with all that they rest on, or all that rest on them */
function withStack(load, indices, isDown) {
  const found = new Set(indices), slack = slackOf(load);
  const rests = (upper, lower) => Math.abs(upper.low[2] - lower.high[2]) <= 10 * slack && overlapFromAbove(upper, lower, slack);
  for (const index of found) {
    const piece = load.pieces[index];
    load.pieces.forEach((other, n) => (isDown ? rests(piece, other) : rests(other, piece)) && found.add(n));
  }
  return [...found];
}

class Editor {
  /** @param {Stage} stage @param {function(Object): void} showPlan */
  constructor(stage, showPlan) {
    this.stage = stage;
    this.showPlan = showPlan;
    this.bar = element('div', {id: 'editor'});
    this.verdict = element('p', {id: 'verdict-of-edit', class: 'warning faults', role: 'status', hidden: ''});
    /** @type {Draft[]} */
    this.drafts = [];
    this.current = -1;
    this.isEnabled = false;
    this.queue = Promise.resolve();
    stage.host.append(this.verdict);
    stage.node.append(this.bar);
  }

  /** @returns {Draft} */
  get draft() {
    return this.drafts[this.current];
  }

  /** @returns {number} */
  get chosen() {
    return this.draft.chosen;
  }

  /** Takes the plan that the stage shows. @param {Object} plan @param {Object[]} pinned placements @param {boolean} keepsHistory */
  begin(plan, pinned, keepsHistory) {
    if (!keepsHistory) this.current = -1;
    if (this.stage.scene && !this.listens) listenForDrags(this.stage.scene, this);
    this.listens = this.isEnabled = true;
    this.record({plan, faults: [], pins: pinned.map(placement => indexIn(plan, placement)).filter(index => index >= 0), chosen: -1});
    this.show();
  }

  resume() {
    this.isEnabled = true;
    this.travel(0);
  }

  disable() {
    this.isEnabled = false;
    this.bar.hidden = this.verdict.hidden = true;
  }

  /** @param {Draft} draft */
  record(draft) {
    this.drafts.splice(++this.current, Infinity, draft);
  }

  /** @returns {Object[]} the placements that the next search keeps */
  pinned() {
    return this.isEnabled ? withStack(this.stage.load, this.draft.pins, true).map(index => this.draft.plan.placements[index]) : [];
  }

  /** @param {number} steps -1 to undo, 1 to redo */
  travel(steps) {
    if (!this.isEnabled || !this.drafts[this.current + steps]) return;
    this.current += steps;
    this.showPlan(this.draft.plan);
    this.show();
  }

  /** @param {number} index of a piece, or -1 */
  choose(index) {
    this.draft.chosen = this.stage.load.pieces[index] ? index : -1;
    this.show();
  }

  /** Changes wait for each other, since each needs the verifier's answer to the last. @param {function(Object): Object} change of the chosen placement */
  edit(change) {
    const work = async () => {
      const {draft} = this, placements = draft.plan.placements.map((placement, n) => (n === draft.chosen ? change(placement) : placement));
      const {plan, faults} = await ask('POST', 'check', {problem: data.problem, plan: {...barePlan(draft.plan), placements}, edited: true});
      if (!this.isEnabled || draft !== this.draft) return;
      // The pieces come back in their new loading order.
      const follow = index => indexIn(plan, placements[index]);
      this.record({plan, faults, pins: draft.pins.map(follow), chosen: follow(draft.chosen)});
      this.travel(0);
    };
    this.queue = this.queue.then(guarded(work));
  }

  /** @param {(?number)[]} low its corner nearest to the origin, on the axes that change */
  moveTo(low) {
    this.edit(placement => ({...placement, center: placement.center.map((middle, k) => (Number.isFinite(low[k]) ? low[k] + placement.size[k] / 2 : middle))}));
  }

  lower() {
    const {load} = this.stage, piece = load.pieces[this.chosen];
    this.moveTo([null, null, restingHeight(load, piece, load.pieces.filter(other => other.low[2] < piece.low[2]))]);
  }

  /** A pinned piece needs what it rests on, so pins go by stacks. */
  togglePin() {
    this.queue = this.queue.then(() => {
      const {draft} = this, isPinned = draft.pins.includes(draft.chosen), stack = withStack(this.stage.load, [draft.chosen], !isPinned);
      this.setPins(isPinned ? draft.pins.filter(index => !stack.includes(index)) : [...new Set([...draft.pins, ...stack])]);
    });
  }

  /** @param {number[]} pins */
  setPins(pins) {
    this.record({...this.draft, pins});
    this.show();
  }

  /** @param {Box} [ghost] where the chosen piece would go */
  mark(ghost) {
    const {pieces} = this.stage.load, {pins, chosen} = this.draft;
    this.stage.scene?.mark([...pins.map(index => ({...pieces[index], colour: PINNED_COLOUR})), ...(chosen < 0 ? [] : [{...(ghost ?? pieces[chosen]), colour: CHOSEN_COLOUR}])]);
  }

  /** @returns {Child[]} */
  pieceControls() {
    const piece = this.stage.load.pieces[this.chosen];
    if (!piece) return [note('Click a piece to move, turn or pin it.')];
    if (piece.item.fixed) return [note(`The problem fixes ${piece.placement.id} in its place.`)];
    const coordinate = (name, k) => field(name, numberInput(Number(this.stage.load.position(piece.low[k]).replaceAll(',', '')), value => this.moveTo([0, 1, 2].map(axis => (axis === k ? value : null))), {id: `piece-${name}`}));
    const turning = (label, a, b) => button(label, () => this.edit(placement => turned(placement, a, b)), {id: label.toLowerCase()});
    return [...['x', 'y', 'z'].map(coordinate), turning('Turn', 0, 1), turning('Tip', 0, 2), button('Lower', () => this.lower(), {id: 'lower'}),
      button(this.draft.pins.includes(this.chosen) ? 'Unpin' : 'Pin', () => this.togglePin(), {id: 'pin'})];
  }

  show() {
    const {faults, pins} = this.draft, focused = document.activeElement.id;
    const travelling = (label, steps) => button(label, () => this.travel(steps), {id: label.toLowerCase(), ...(!this.drafts[this.current + steps] && {disabled: ''})});
    refill(this.bar, field('No.', numberInput(this.chosen < 0 ? null : this.chosen + 1, n => this.choose(n - 1), {id: 'piece', min: 1, step: 1})), this.pieceControls(),
      element('span', {class: 'history'}, pins.length > 0 && button(`Unpin all (${pins.length})`, () => this.setPins([])), travelling('Undo', -1), travelling('Redo', 1)));
    this.bar.hidden = false;
    if (focused) document.getElementById(focused)?.focus({preventScroll: true});
    this.verdict.hidden = faults.length === 0;
    this.verdict.textContent = faults.join('\n');
    this.mark();
  }
}
