// The browser's own list of studies, with the key to each. The server keeps no such list.

const PREFIX = "dor:study:";
const shownInThisTab = new Set();
const told = new Set();

function remember({ mark, version, title, made, key, replaces, worthALine }, send) {
  const old = JSON.parse(localStorage.getItem(PREFIX + mark));
  if (!old && !worthALine) return;
  const entry = { ...old, key: !old?.key || old.key === replaces ? key : old.key };
  // An old link, or a colleague's, must not push aside the last version that was made here.
  if (made || !old?.made || (shownInThisTab.has(old.version) && shownInThisTab.has(version)))
    Object.assign(entry, { version, title, made: made || !!old?.made, date: Date.now() });
  shownInThisTab.add(version);
  localStorage.setItem(PREFIX + mark, JSON.stringify(entry));
  if (entry.key !== key && !told.has(key + entry.key)) {
    told.add(key + entry.key);
    send("held", { mark, key: entry.key, instead: key });
  }
}

function list({ forget, known }, send) {
  for (const mark of forget) localStorage.removeItem(PREFIX + mark);
  const day = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeStyle: "short" });
  const studies = Object.keys(localStorage)
    .filter((item) => item.startsWith(PREFIX))
    .map((item) => ({ mark: item.slice(PREFIX.length), ...JSON.parse(localStorage.getItem(item)) }))
    .sort((first, second) => second.date - first.date)
    .map(({ mark, version, key, title, date }) => ({ mark, version, key, title, date: day.format(date) }));
  if (studies.map(({ version }) => version).join() !== known) send("studies", studies);
}

export default function ({ data, setStateValue }) {
  try {
    if (data.mark) remember(data, setStateValue);
    else list(data, setStateValue);
  } catch {
    // A browser may forbid storage.
    if (!data.mark && data.known !== "") setStateValue("studies", []);
  }
}
