/** Sets an entry of a map that is kept in the order of its ids. */
export function setInOrder<T>(map: Map<number, T>, id: number, value: T): void {
  const later = map.has(id) ? [] : [...map].filter(([other]) => other > id);
  map.set(id, value);
  for (const [other, entry] of later) {
    map.delete(other);
    map.set(other, entry);
  }
}
