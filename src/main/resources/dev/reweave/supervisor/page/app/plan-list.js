// The overlay's plans, newest first.

import { button, byId, element, fillRows, number, on, setText } from './dom.js';
import { describeTarget } from './plan-panel.js';
import { choice, onChange, show, view } from './session.js';

const MORE_PLANS = 20;

export function setUpPlanList() {
  on('more-plans', 'click', () => show({ plansListed: choice.plansListed + MORE_PLANS }));
  onChange(() => {
    const { items, total } = view.plans;
    setText('plan-count', number(total));
    byId('more-plans').hidden = items.length >= total;
    fillRows('plan-list', items.map((plan) => ({
      id: plan.id,
      target: describeTarget(plan),
      facts: [plan.strategy.toLowerCase(), plan.state, timeOf(plan.createdAt)].join(' · '),
      shown: plan.id === view.plan?.id,
    })), ({ id, target, facts, shown }) => element('li', {},
      button(id, target, () => open(id), { ariaPressed: String(shown) }),
      element('span', { className: 'quiet' }, facts)));
  });
}

async function open(plan) {
  await show({ plan });
  byId('plan-title').focus();
}

function timeOf(instant) {
  const time = new Date(instant);
  return time.toDateString() === new Date().toDateString() ? time.toLocaleTimeString([], { timeStyle: 'short' }) : time.toLocaleDateString();
}
