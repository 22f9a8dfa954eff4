// Keeps one person's key and unsent cards in their browser, and hands them back to a session that lacks them.

const told = new Set();

export default function ({ data, setStateValue }) {
  const item = `dor:answer:${data.slot}`;
  try {
    const kept = JSON.parse(localStorage.getItem(item));
    if (kept && kept.session !== data.session && !data.heard) {
      if (!told.has(data.session)) setStateValue("kept", { ...kept.value, session: data.session });
      told.add(data.session);
    } else if (data.value) localStorage.setItem(item, JSON.stringify({ session: data.session, value: data.value }));
    else localStorage.removeItem(item);
  } catch {
    // A browser may forbid storage. The person's own link still brings their answer back.
  }
}
