// Choosing, uploading and exporting an overlay.

import { call, send } from './api.js';
import { byId, element, fillList, on, showError } from './dom.js';
import { fetchOverlays, showOverview } from './overview.js';
import { choice, onChange, show, stop, view } from './session.js';

const EXTENSIONS = { netjson: 'json', edgelist: 'txt' };

const fetchNames = async () => (await fetchOverlays()).map((overlay) => overlay.name);

/** Shows the wanted overlay, or else the overview. */
export async function listOverlays(wanted) {
  const names = await fetchNames();
  fillList('overlay', names, 'option');
    if (!names.includes(wanted.overlay)) {
    if (wanted.overlay) showError(new Error(`There is no overlay '${wanted.overlay}'.`));
    stop();
    return showOverview(true);
  }
  byId('overlay').value = wanted.overlay;
  return open(wanted);
}

function open({ overlay, plan = null, node = null }) {
    showOverview(false);
  const shown = show({ overlay, plan, node, pathTo: null });
  lockIfOutdated();
  return shown;
}

/** Until the chosen overlay has loaded, the panels still show the last one, and must not be used. */
function lockIfOutdated() {
  document.querySelector('aside').inert = view.overlay?.name !== choice.overlay;
}

export function setUpOverlays() {
  on('overlay', 'change', () => open({ overlay: byId('overlay').value }));
  onChange(lockIfOutdated);
  on('overlay', 'focus', () => choice.overlay && refreshList());
  for (const action of ['upload', 'export']) {
    on(`open-${action}`, 'click', () => byId(`${action}-dialog`).showModal());
    on(`close-${action}`, 'click', () => byId(`${action}-dialog`).close());
  }
  on('upload-file', 'change', () => {
    byId('upload-name').value = byId('upload-file').files[0]?.name.split('.')[0].replace(/[^\w-]+/g, '-') ?? '';
  });
  on('upload', 'submit', upload);
  on('export', 'submit', download);
}

/** Overlays may have come and gone since the page was opened. */
async function refreshList() {
  const names = await fetchNames();
  fillList('overlay', [...new Set([...names, choice.overlay])], 'option');
  byId('overlay').value = choice.overlay;
}

async function upload() {
  const query = {
    name: byId('upload-name').value,
    nodeKey: byId('upload-by-label').checked && 'label',
    largestComponent: byId('upload-largest').checked,
  };
  byId('upload-dialog').close();
  await listOverlays({ overlay: (await call('POST', ['overlays'], { query, body: byId('upload-file').files[0] })).name });
}

/** A plain link could not send the token. */
async function download() {
  const format = byId('export-format').value;
  byId('export-dialog').close();
  const response = await send('GET', ['overlays', choice.overlay, 'topology'], { query: { format } });
  const href = URL.createObjectURL(await response.blob());
  element('a', { href, download: `${choice.overlay}.${EXTENSIONS[format] ?? format}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}
