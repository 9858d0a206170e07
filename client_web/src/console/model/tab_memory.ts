// What outlasts a reload, but not the tab: the computer may be a shared one.

type Key = 'token' | 'room' | 'draft';

export function remember(key: Key, value: string): void {
  try {
    sessionStorage.setItem(`kinelab.${key}`, value);
  } catch {
    // The browser forbids storage, so a reload will ask again.
  }
}

export function recall(key: Key): string {
  try {
    return sessionStorage.getItem(`kinelab.${key}`) ?? '';
  } catch {
    return '';
  }
}
