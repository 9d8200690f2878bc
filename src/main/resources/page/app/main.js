// Connects the page's controls to the API.

import { call, get } from './api.js';
import { byId, fillList, on, setText, showError } from './dom.js';
import { UNTHROTTLED } from './plan-panel.js';
import { session, show } from './session.js';
import { setUpTrial } from './trial.js';

const WATCHABLE_STEPS = 300;

async function listOverlays(wanted, planId) {
  const names = (await get(['overlays'], { limit: 10000 })).items.map((overlay) => overlay.name);
  fillList('overlay', names, 'option');
  if (names.length === 0) return setText('overlay-facts', 'There is no overlay yet.');
  byId('overlay').value = names.includes(wanted) ? wanted : names[0];
  return show(byId('overlay').value, names.includes(wanted) ? planId : null);
}

async function plan(path, body, query) {
  const live = byId('live').checked ? { strategy: 'live', until: 'barrier' } : {};
  const made = await call('POST', path, { body, query: { waitSeconds: 1, maxDegree: byId('max-degree').value, ...live, ...query } });
  // A short plan would be over before anyone had seen it move.
  if (!byId('rate').dataset.chosen) byId('rate').value = made.length !== null && made.length <= WATCHABLE_STEPS ? 10 : '';
  await show(made.overlay, made.id);
}

async function planFile(file) {
  if (!file) return;
  try {
    await plan(['overlays', session.name, 'plans'], file, { nodeKey: byId('target-by-label').checked && 'label' });
  } finally {
    byId('target-file').value = '';
  }
}

on('dismiss', 'click', () => byId('overlay').focus());
on('overlay', 'change', () => show(byId('overlay').value, null));
on('target', 'submit', () => plan(['overlays', session.name, 'plans'], { shape: byId('shape').value, nearest: byId('nearest').checked }));
on('target-file', 'change', () => planFile(byId('target-file').files[0]));
for (const id of ['drop', 'stage']) {
  byId(id).addEventListener('dragover', (event) => {
    event.preventDefault();
    byId('drop').classList.add('over');
  });
  ['dragleave', 'drop'].forEach((type) => byId(id).addEventListener(type, () => byId('drop').classList.remove('over')));
  on(id, 'drop', (event) => planFile(event.dataTransfer.files[0]));
}

on('rate', 'input', () => { byId('rate').dataset.chosen = 'yes'; });
for (const action of ['execute', 'pause', 'cancel']) {
  on(action, 'click', async () => {
    const query = action === 'execute' ? { stepsPerSecond: byId('rate').value || UNTHROTTLED } : {};
    await call('POST', ['plans', session.planId, action], { query });
    await show(session.name, session.planId);
  });
}
on('revert', 'click', () => plan(['plans', session.planId, 'revert']));

on('position', 'input', () => session.scene.seek(byId('position').valueAsNumber));
on('previous', 'click', () => session.scene.seek(session.scene.position - 1));
on('next', 'click', () => session.scene.seek(session.scene.position + 1));

on('open-upload', 'click', () => byId('upload-dialog').showModal());
on('close-upload', 'click', () => byId('upload-dialog').close());
on('upload-file', 'change', () => {
  byId('upload-name').value = byId('upload-file').files[0]?.name.split('.')[0].replace(/[^\w-]+/g, '-') ?? '';
});
on('upload', 'submit', async () => {
  const query = {
    name: byId('upload-name').value,
    nodeKey: byId('upload-by-label').checked && 'label',
    largestComponent: byId('upload-largest').checked,
  };
  byId('upload-dialog').close();
  await listOverlays((await call('POST', ['overlays'], { query, body: byId('upload-file').files[0] })).name, null);
});

setUpTrial();
const bookmark = new URLSearchParams(location.hash.slice(1));
listOverlays(bookmark.get('overlay'), bookmark.get('plan')).catch(showError);
