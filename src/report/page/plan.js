// The page of a plan for one hold.
'use strict';

function buildPlanPage() {
  const [summary, upper, lower] = [1, 2, 3].map(() => element('div', {class: 'contents'}));
  const showPlan = plan => {
    const load = new Load(data.problem, plan);
    summary.replaceChildren(...opening(plan, figures(load), 'Print load sheet'));
    upper.replaceChildren(...details(load), ...leftOver(plan));
    lower.replaceChildren(loadSheet(load));
    stage.show(load);
  };
  const stage = new Stage(data.plans.length > 1 && planChooser('Layout', showPlan));
  document.getElementById('content').append(summary, stage.node, upper, ...searchCards(data.statistics), lower, footer());
  showPlan(data.plans[0]);
}

buildPlanPage();
