// Text that is being edited. It is written to the browser's storage at every keystroke, so that it
// outlasts the editor, a reload and the tab, until it is saved or discarded.

export interface FileDraft {
  /** Tells drafts apart, also those of two tabs. */
  key: string;
  /** The id that it is to be saved as. */
  id: string;
  text: string;
  /** The id of the server's file that it is a change to, or "" if it is a new one. */
  savedId: string;
}

/** The number is the version of what is stored. */
const storagePrefix = 'kinelab.draft.1.';
/** Those that the browser would not store. */
const inPage = new Map<string, FileDraft>();

export function makeDraft(id: string, text: string, savedId = ''): FileDraft {
  const key = `${Date.now().toString(36)}.${Math.random().toString(36).slice(2)}`;
  return { key, id, text, savedId };
}

function warnBeforeLeaving(event: BeforeUnloadEvent): void {
  if (inPage.size > 0) event.preventDefault();
}

export function keepDraft(draft: FileDraft): void {
  try {
    localStorage.setItem(storagePrefix + draft.key, JSON.stringify(draft));
    inPage.delete(draft.key);
  } catch {
    inPage.set(draft.key, draft);
    addEventListener('beforeunload', warnBeforeLeaving);
  }
}

/** False if the browser forbids storage or has none left. It then asks before the page is left. */
export const outlastsPage = ({ key }: FileDraft): boolean => !inPage.has(key);

export function dropDraft({ key }: FileDraft): void {
  inPage.delete(key);
  try {
    localStorage.removeItem(storagePrefix + key);
  } catch {
    // The browser forbids storage, so it has nothing to forget.
  }
}

function storedDrafts(): FileDraft[] {
  try {
    return Object.keys(localStorage)
      .filter((name) => name.startsWith(storagePrefix))
      .map((name) => JSON.parse(localStorage.getItem(name)!) as FileDraft);
  } catch {
    return [];
  }
}

/** Oldest first. */
export function keptDrafts(): FileDraft[] {
  const stored = storedDrafts().filter(({ key }) => !inPage.has(key));
  return [...stored, ...inPage.values()].sort((a, b) => a.key.localeCompare(b.key));
}
