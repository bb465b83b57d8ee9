// The view of a plan for one hold.
'use strict';

class PlanView {
  /** @param {...Child} controls further ones for the stage */
  constructor(...controls) {
    this.stage = new Stage(...controls);
    this.summary = part();
    this.cards = part();
    this.search = part();
    this.sheets = part();
    this.node = filled(part(), {}, [this.summary, this.stage.node, this.cards, this.search, this.sheets]);
  }

  /** Once it is on the page. @param {Object} plan @param {boolean} isBrief whether to leave out all but the figures and the stage */
  show(plan, isBrief = false) {
    const load = new Load(data.problem, plan);
    this.summary.replaceChildren(...opening(plan, figures(load)));
    this.cards.replaceChildren(...(isBrief ? [] : [...details(load), ...leftOver(plan)]));
    this.sheets.replaceChildren(...(isBrief ? [] : [loadingSteps(load, load.pieces.length), loadSheet(load)]));
    this.stage.show(load);
  }
}
