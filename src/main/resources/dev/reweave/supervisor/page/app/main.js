// Starts the panels, and opens what the address names.

import { askForToken } from './api.js';
import { byId, on, showError } from './dom.js';
import { setUpIntentPanel } from './intent-panel.js';
import { setUpNodePanel } from './node-panel.js';
import { setUpOverlayPanel } from './overlay-panel.js';
import { listOverlays, setUpOverlays } from './overlays.js';
import { setUpOverview } from './overview.js';
import { setUpPlanList } from './plan-list.js';
import { setUpPlanPanel } from './plan-panel.js';
import { setUpPlanning } from './planning.js';
import { setUpStage } from './stage.js';
import { setUpTables } from './tables.js';
import { setUpTrial } from './trial.js';

const openBookmark = () => listOverlays(Object.fromEntries(new URLSearchParams(location.hash.slice(1))));

[
  setUpOverview, setUpOverlays, setUpOverlayPanel, setUpTables, setUpNodePanel, setUpPlanning, setUpPlanPanel, setUpPlanList,
  setUpIntentPanel, setUpStage, setUpTrial,
].forEach((setUp) => setUp());

on('dismiss', 'click', () => byId('overlay').focus());
on('open-token', 'click', async () => {
  await askForToken('It is kept until you close this tab.');
  await openBookmark();
});
document.addEventListener('keydown', (event) => {
  if (event.key === '/' && !event.target.matches('input, select')) {
    event.preventDefault();
    byId('search-name').focus();
  }
});
window.addEventListener('hashchange', () => openBookmark().catch(showError));
openBookmark().catch(showError);
