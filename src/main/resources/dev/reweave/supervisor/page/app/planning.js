// Making plans: the form for a target, and the comparison of strategies.

import { call, get } from './api.js';
import { button, byId, element, fillRows, number, on, setText } from './dom.js';
import { choice, onChange, show, view } from './session.js';

const WATCHABLE_STEPS = 300;
const STRATEGIES = {
  live: 'live: makes before it breaks',
  best: 'best: the fewest steps found',
  paper: 'paper: the baseline',
  exact: 'exact: for tiny overlays',
};
const DEGREE = { field: 'degree', type: 'number' };
const SHAPE_OPTIONS = {
  star: { field: 'hubs', type: 'text', label: 'Centre' },
  hubs: { field: 'hubs', type: 'number', label: 'Hubs' },
  tree: { ...DEGREE, label: 'Children' },
  expander: { ...DEGREE, label: 'Links a node' },
    fastest: { ...DEGREE, label: 'Links a node' },
resilient: { field: 'failures', type: 'number', label: 'Failures' },
};

/** The last request for a plan, and by strategy its plan or its refusal. */
let asked = null;
let strategiesOf;

/** The shape in the form, without nearest. */
export function chosenShape() {
  const option = SHAPE_OPTIONS[byId('shape').value];
  const { value, type } = byId('shape-option');
  return { shape: byId('shape').value, ...option && value && { [option.field]: type === 'number' ? Number(value) : value } };
}

export const planTarget = (body, query) => plan({ path: ['overlays', choice.overlay, 'plans'], body, query });

export async function plan(request) {
  const strategy = request.strategy ?? byId('strategy').value;
  const whole = { ...request, maxDegree: byId('max-degree').value, holds: byId('hold').checked, partial: byId('partial').checked };
  const made = await post(whole, strategy);
  if (made.overlay !== choice.overlay) return;
  asked = { request: whole, results: new Map([[strategy, made]]) };
  // A short simulated plan would be over before anyone had seen it move.
  const slowed = view.overlay.mode === 'EMBEDDED' && made.length !== null && made.length <= WATCHABLE_STEPS;
  if (!byId('rate').dataset.chosen) byId('rate').value = slowed ? 10 : '';
  await show({ plan: made.id });
  byId('plan-title').focus();
}

function post({ path, body, query, maxDegree, holds, partial }, strategy) {
  const until = holds && strategy === 'live' && 'barrier';
  return call('POST', path, { body, query: { waitSeconds: 1, maxDegree, strategy, until, partial, ...query } });
}

export function setUpPlanning() {
  on('target', 'submit', () => planTarget({ ...chosenShape(), nearest: byId('nearest').checked && !byId('nearest').disabled }));
  on('shape', 'change', showShapeOption);
  on('strategy', 'change', () => { byId('hold').disabled = byId('strategy').value !== 'live'; });
  on('compare', 'click', compare);
  on('target-file', 'change', () => planFile(byId('target-file').files[0]));
  for (const id of ['drop', 'stage']) {
    byId(id).addEventListener('dragover', (event) => {
      event.preventDefault();
      byId('drop').classList.add('over');
    });
    ['dragleave', 'drop'].forEach((type) => byId(id).addEventListener(type, () => byId('drop').classList.remove('over')));
    on(id, 'drop', (event) => planFile(event.dataTransfer.files[0]));
  }
  showShapeOption();
  onChange(showStrategies);
  onChange(showComparison);
}

async function planFile(file) {
  if (!file) return;
  try {
    await planTarget(file, { nodeKey: byId('target-by-label').checked && 'label' });
  } finally {
    byId('target-file').value = '';
  }
}

function showShapeOption() {
  const option = SHAPE_OPTIONS[byId('shape').value];
  byId('shape-option-field').hidden = !option;
  setText('shape-option-name', option?.label ?? '');
  Object.assign(byId('shape-option'), { value: '', type: option?.type ?? 'text', min: 1, placeholder: 'default' });
  byId('nearest').disabled = ['hypercube', 'chord', 'resilient'].includes(byId('shape').value);
}

/** Agents carry traffic, so live comes first for them. */
function showStrategies() {
  if (strategiesOf === view.overlay.name) return;
  strategiesOf = view.overlay.name;
  const names = new Set([view.overlay.mode === 'AGENTS' ? 'live' : 'best', ...Object.keys(STRATEGIES)]);
  byId('strategy').replaceChildren(...[...names].map((value) => element('option', { value }, STRATEGIES[value])));
  byId('hold').disabled = byId('strategy').value !== 'live';
}

/** Each row is an ordinary plan. Those that do not run go stale when one does. */
async function compare() {
  const { request, results } = asked;
  const strategies = [...byId('strategy').options].map((option) => option.value).filter((name) => name !== 'exact');
  strategies.filter((name) => !results.has(name)).forEach((name) => results.set(name, {}));
  showComparison();
  byId('comparison').querySelector('button')?.focus();
  for (const [strategy, earlier] of results) {
    try {
      let made = earlier.id ? earlier : await post(request, strategy);
      while (made.state === 'PLANNING') {
        await new Promise((resume) => { setTimeout(resume, 500); });
        made = await get(['plans', made.id]);
      }
      results.set(strategy, made.length === null ? { refusal: made.failure?.detail ?? `It is ${made.state}.` } : made);
    } catch (error) {
      results.set(strategy, { refusal: error.message });
    }
    showComparison();
  }
}

function showComparison() {
  const results = [...asked?.results ?? []];
  const applies = view.plan?.state === 'READY' && results.some(([, made]) => made.id === view.plan.id);
  byId('compare').hidden = !applies || results.length > 1;
  byId('comparison').hidden = !applies || results.length === 1;
  const order = [...byId('strategy').options].map((option) => option.value);
  const rows = results.sort(([one], [other]) => order.indexOf(one) - order.indexOf(other))
    .map(([strategy, { id, length, rounds, peakDegree, refusal }]) => ({ strategy, id, figures: [length, rounds, peakDegree], refusal, shown: id === view.plan?.id }));
  fillRows('comparison-rows', rows, ({ strategy, id, figures, refusal, shown }) => element('tr', {},
    element('th', { scope: 'row' }, id ? button(strategy, strategy, () => show({ plan: id }), { ariaPressed: String(shown) }) : strategy),
    ...Number.isInteger(figures[0])
      ? figures.map((figure) => element('td', {}, number(figure)))
      : [element('td', { colSpan: 3, className: 'quiet' }, refusal ?? 'Planning…')]));
}
