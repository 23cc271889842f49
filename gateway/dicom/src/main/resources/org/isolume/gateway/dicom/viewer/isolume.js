// Tells the reader of a web viewer whether this screen is fit to read on. The tag's attributes, the
// "isolume-state" event and window.isolume are described in docs/reference/viewer-script.md.
//
// It asks this computer's daemon or, where the tag names a workstation, the gateway. Nothing is kept
// in the browser, whose profile may roam to another computer. All text is set as text.
(() => {
  'use strict';
  if (window.isolume) return;

  const ASK_MILLIS = 5000;
  const ANSWER_MILLIS = 8000;
  /** An older answer counts as none, as after the computer has slept. */
  const STALE_MILLIS = 20000;
  const LOOK_MILLIS = 1000;
  /** An open study is reported again after this time, so that its last reading is on record. */
  const REPORT_MILLIS = 10 * 60000;
  const MAX_UNSENT = 200;
  /** A maximized window's frame reaches this far onto the next screen. */
  const FRAME_PIXELS = 20;
  const BEST_FIRST = ['fit', 'doubtful', 'unknown', 'unfit'];
  /** Dim, so that the reader's eyes stay adapted to the image. */
  const COLORS = {
    fit: { color: '#6f8577', background: '#000' },
    doubtful: { color: '#948a62', background: '#000' },
    unknown: { color: '#cfc49c', background: '#352e14' },
    unfit: { color: '#f0d2cc', background: '#611a14' },
  };

  const tag = document.currentScript;
  const settings = { ...tag.dataset };
  const gateway = (settings.gateway ?? new URL('..', tag.src).href).replace(/\/+$/, '');
  const purpose = settings.use ? `for ${settings.use} use` : 'to read on';

  let answer = null;
  let answeredAt = 0;
  let problem = 'The first answer has not come yet.';
  /** The last answer of this page's life, for whom to call and where a study was open. */
  let lastAnswer = {};
  let screenDetails = null;
  let current = null;

  // Asking

  function statusRequest() {
    const query = new URLSearchParams(settings.use ? { use: settings.use } : {});
    if (!settings.workstation) {
      return [`http://127.0.0.1:${Number(settings.port ?? 11180)}/status?${query}`, {}];
    }
    query.set('workstation', settings.workstation);
    return [`${gateway}/viewer/state?${query}`, { Authorization: `Bearer ${settings.token ?? ''}` }];
  }

  function send(url, options) {
    const signal = AbortSignal.timeout(ANSWER_MILLIS);
    return fetch(url, { cache: 'no-store', credentials: 'omit', redirect: 'error', signal, ...options });
  }

  async function ask() {
    const askedAt = Date.now();
    answer = await fetchStatus();
    answeredAt = askedAt;
    lastAnswer = answer ?? lastAnswer;
    setTimeout(ask, ASK_MILLIS);
    update();
    sendReports();
  }

  async function fetchStatus() {
    const who = settings.workstation ? 'Central QA' : 'Isolume on this computer';
    try {
      const [url, headers] = statusRequest();
      const response = await send(url, { headers });
      const body = await response.json();
      if (response.ok && Array.isArray(body.displays ?? [])) return body;
      problem = `${who} gave no state. ${body.detail ?? ''}`.trim();
    } catch {
      problem = `${who} does not answer.`;
    }
    return null;
  }

  // Which display the window is on

  const overlap = (start, length, otherStart, otherLength) =>
    Math.min(start + length, otherStart + otherLength) - Math.max(start, otherStart);

  /** A display whose size is not known may be any screen. */
  function mayBe(display, screen) {
    if (!display.width || !display.height) return true;
    // The page's own devicePixelRatio includes its zoom, so without the screen's only the shape counts.
    const scale = screen.devicePixelRatio ?? display.width / screen.width;
    const near = (pixels, cssPixels) => Math.abs(pixels - cssPixels * scale) <= 2 * scale + 1;
    return near(display.width, screen.width) && near(display.height, screen.height);
  }

  /** Pairs screens and displays by their order on the desktop; null unless the two lists agree. */
  function pairByPlace(screens, displays) {
    if (screens.length !== displays.length || displays.some(each => each.x === undefined)) return null;
    const ours = [...displays].sort((a, b) => a.x - b.x || a.y - b.y);
    const theirs = [...screens].sort((a, b) => a.left - b.left || a.top - b.top);
    // Scaling moves screens a little, so the order of two that nearly share a column could differ.
    const sameOrder = (display, i) =>
      i === 0 ||
      (Math.sign(display.x - ours[i - 1].x) === Math.sign(theirs[i].left - theirs[i - 1].left) &&
        (display.x - ours[i - 1].x >= ours[i - 1].width ||
          Math.sign(display.y - ours[i - 1].y) === Math.sign(theirs[i].top - theirs[i - 1].top)));
    const agree = ours.every((display, i) => mayBe(display, theirs[i]) && sameOrder(display, i));
    return agree ? new Map(theirs.map((screen, i) => [screen, ours[i]])) : null;
  }

  /** For each screen that shows the window, the displays that it may be. */
  function candidates(displays) {
    if (screenDetails) {
      const paired = pairByPlace(screenDetails.screens, displays);
      const showsWindow = screen =>
        screen === screenDetails.currentScreen ||
        (overlap(screenX, outerWidth, screen.left, screen.width) > FRAME_PIXELS &&
          overlap(screenY, outerHeight, screen.top, screen.height) > FRAME_PIXELS);
      return screenDetails.screens
        .filter(showsWindow)
        .map(screen => (paired ? [paired.get(screen)] : displays.filter(each => mayBe(each, screen))));
    }
    const within =
      overlap(screenX, outerWidth, screen.availLeft ?? 0, screen.width) >= outerWidth - 2 * FRAME_PIXELS &&
      overlap(screenY, outerHeight, screen.availTop ?? 0, screen.height) >= outerHeight - 2 * FRAME_PIXELS;
    const alike = displays.filter(each => mayBe(each, screen));
    return within || alike.length === 0 ? [alike] : [displays];
  }

  async function askForScreens() {
    screenDetails = (await window.getScreenDetails?.().catch(() => null)) ?? null;
    update();
  }

  /** Uses the permission where it has been given, and never prompts for it. */
  async function watchScreens() {
    const permission = await navigator.permissions?.query({ name: 'window-management' }).catch(() => null);
    if (!permission) return;
    permission.onchange = () => (permission.state === 'granted' ? askForScreens() : (screenDetails = null));
    permission.onchange();
  }

  // The state

  function stateOf(display) {
    const state = String(display.state).toLowerCase();
    return BEST_FIRST.includes(state) ? state : 'unknown';
  }

  function judge() {
    const contact = String(settings.contact ?? lastAnswer.contact ?? '');
    const unknown = (reason, displays = []) =>
      ({ state: 'unknown', mayRead: false, reason, nextStep: '', contact, display: '', certain: false, displays });
    if (!answer) return unknown(problem);
    if (Math.abs(Date.now() - answeredAt) > STALE_MILLIS) return unknown('The last answer is too old.');
    const all = answer.displays ?? [];
    const perScreen = candidates(all);
    const displays = [...new Set(perScreen.flat())];
    const rank = display => BEST_FIRST.indexOf(stateOf(display));
    const worst = displays.reduce((one, other) => (rank(other) > rank(one) ? other : one), displays[0]);
    // A monitor that only the browser knows of may be the one that shows the window.
    const screens = screenDetails?.screens.length ?? (screen.isExtended ? 2 : 1);
    const strange = perScreen.some(some => some.length === 0) || screens > all.length;
    if (!worst || (strange && stateOf(worst) !== 'unfit')) {
      return unknown('This window may be on a screen that Isolume does not know.', displays);
    }
    const state = stateOf(worst);
    return {
      state,
      mayRead: state === 'fit' || state === 'doubtful',
      reason: String(worst.reason ?? ''),
      nextStep: String(worst.nextStep ?? ''),
      contact,
      display: `${worst.name ?? ''}${worst.emulated ? ' (emulated)' : ''}`,
      certain: perScreen.every(some => some.length === 1),
      displays,
    };
  }

  function update() {
    const next = judge();
    if (JSON.stringify(next) !== JSON.stringify(current)) {
      current = next;
      draw();
      window.dispatchEvent(new CustomEvent('isolume-state', { detail: structuredClone(current) }));
    }
    place();
    noteOpenStudies();
  }

  // Drawing

  const strip = document.createElement('isolume-state');
  const line = document.createElement('div');
  strip.attachShadow({ mode: 'open' }).append(line);
  let reservedHeight = 0;

  function part(name, text, style = {}) {
    const element = document.createElement(name);
    element.textContent = text;
    Object.assign(element.style, style);
    return element;
  }

  function headline() {
    const subject = current.certain || !current.display ? 'This screen' : 'A screen that this window may be on';
    return current.state === 'unfit'
      ? `${subject} is not fit ${purpose}.`
      : `It is not known whether this screen is fit ${purpose}.`;
  }

  function draw() {
    const why = current.display ? `${current.display}: ${current.reason}` : current.reason;
    strip.dataset.state = current.state;
    line.setAttribute('role', current.mayRead ? 'status' : 'alert');
    line.title = current.mayRead ? why : '';
    Object.assign(line.style, COLORS[current.state], {
      font: current.mayRead ? '11px/16px system-ui, sans-serif' : '14px/20px system-ui, sans-serif',
      padding: current.mayRead ? '0 12px' : '6px 12px',
      textAlign: current.mayRead ? 'right' : 'left',
      overflowWrap: 'anywhere',
      maxHeight: '100px',
      overflow: 'hidden',
      userSelect: 'none',
    });
    if (current.mayRead) {
      const doubt = current.state === 'doubtful' ? `, with a doubt: ${current.reason}` : '';
      const emulated = current.displays.some(each => each.emulated) ? ' (emulated)' : '';
      line.replaceChildren(`● Fit ${purpose}${emulated}${doubt}`);
      return;
    }
    const call = current.contact ? `Call ${current.contact}` : 'Tell whoever looks after the displays.';
    line.replaceChildren(part('strong', headline()), ` ${why} ${current.nextStep} `, part('strong', call));
    if (!current.certain && current.displays.length > 1 && !screenDetails && window.getScreenDetails) {
      const link = part('span', 'Let the browser tell which screen', { cursor: 'pointer', textDecoration: 'underline' });
      link.addEventListener('click', askForScreens);
      line.append(' · ', link);
    }
  }

  /** Puts the strip into the viewer's own element, or above the page, which is moved down for it. */
  function place() {
    if (settings.draw === 'false' || !document.body) return;
    const parent = (settings.in && document.querySelector(settings.in)) || document.documentElement;
    const above = parent === document.documentElement;
    if (strip.parentNode !== parent) {
      strip.style.cssText = above ? 'display:block;position:fixed;inset:0 0 auto;z-index:2147483647' : 'display:block';
      parent.append(strip);
    }
    reserve(above ? Math.ceil(strip.getBoundingClientRect().height) : 0);
  }

  /** Whole pixels, so that no image is resampled. Containment moves the page's fixed parts too. */
  function reserve(height) {
    if (height === reservedHeight) return;
    reservedHeight = height;
    const root = document.documentElement.style;
    root.setProperty('--isolume-height', `${height}px`);
    Object.assign(root, { boxSizing: 'border-box', paddingTop: `${height}px` });
    Object.assign(document.body.style, {
      contain: height ? 'layout' : '',
      minHeight: height ? `calc(100vh - ${height}px)` : '',
    });
    window.dispatchEvent(new Event('resize'));
  }

  // Studies

  let open = { studies: [], authorization: null };
  let lastNoted = { key: '', at: 0 };
  let sending = false;
  const unsent = new Map();

  /** Notes the open studies again whenever the window's displays, or their state, have changed. */
  function noteOpenStudies() {
    const known = current.displays.length ? current.displays : (lastAnswer.displays ?? []);
    const displayIds = known.map(each => each.id).filter(Boolean);
    const key = JSON.stringify([open.studies, displayIds, current.state]);
    if (displayIds.length === 0 || (key === lastNoted.key && Date.now() - lastNoted.at < REPORT_MILLIS)) return;
    lastNoted = { key, at: Date.now() };
    // Among several displays, one display's warning says nothing of the others.
    const warned = !current.mayRead && (current.certain || !current.display);
    for (const studyInstanceUid of open.studies.slice(0, MAX_UNSENT - unsent.size)) {
      unsent.set(JSON.stringify({ studyInstanceUid, displayIds, warned }), open.authorization);
    }
    sendReports();
  }

  /** A report is kept for the next try unless the gateway has taken it, or calls it malformed. */
  async function sendReports() {
    if (sending) return;
    sending = true;
    try {
      for (const [body, authorization] of unsent) {
        const value = typeof authorization === 'function' ? await authorization() : authorization;
        const headers = { Authorization: value, 'Content-Type': 'application/json' };
        const response = await send(`${gateway}/api/v1/studies-read`, { method: 'POST', headers, body, keepalive: true });
        if (!response.ok) console.warn(`Isolume did not record a study: HTTP ${response.status}`);
        if (!response.ok && ![400, 404].includes(response.status)) break;
        unsent.delete(body);
      }
    } catch {
      console.warn('Isolume did not record a study: the gateway does not answer.');
    } finally {
      sending = false;
    }
  }

  window.isolume = Object.freeze({
    get state() {
      return structuredClone(current);
    },
    opened(studies, authorization) {
      open = { studies: [...new Set([studies].flat().map(String))], authorization };
      noteOpenStudies();
    },
    askForScreens,
  });

  // A click on the strip leaves the keyboard's focus where it was.
  strip.addEventListener('mousedown', event => event.preventDefault());
  document.addEventListener('visibilitychange', update);
  document.addEventListener('DOMContentLoaded', update);
  new ResizeObserver(() => requestAnimationFrame(place)).observe(strip);
  setInterval(update, LOOK_MILLIS);
  update();
  watchScreens();
  ask();
})();
