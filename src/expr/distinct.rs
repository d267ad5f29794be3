//! A list without repeats, for the few terms that most steps deal with. Unlike a hash set, it starts on the stack.

use std::hash::Hash;
use std::ops::Deref;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// A list up to this long is searched from its start.
const MAX_SEARCHED: usize = 24;

/// Items in the order in which they were first inserted.
pub(crate) struct Distinct<T> {
    items: SmallVec<[T; 8]>,
    /// The places of the items of a long list.
    places: FxHashMap<T, usize>,
}

impl<T: Clone + Eq + Hash> Distinct<T> {
    #[inline]
    pub(crate) fn position(&self, item: &T) -> Option<usize> {
        if self.places.is_empty() { self.items.iter().position(|own| own == item) } else { self.look_up(item) }
    }

    #[cold]
    fn look_up(&self, item: &T) -> Option<usize> {
        self.places.get(item).copied()
    }

    pub(crate) fn contains(&self, item: &T) -> bool {
        self.position(item).is_some()
    }

    /// Adds an item unless it is there, and says whether it was new.
    pub(crate) fn insert(&mut self, item: T) -> bool {
        let is_new = !self.contains(&item);
        if is_new {
            self.items.push(item);
            if self.items.len() > MAX_SEARCHED {
                self.note_places();
            }
        }
        is_new
    }

    #[cold]
    fn note_places(&mut self) {
        let known = self.places.len();
        self.places.extend(self.items[known..].iter().cloned().zip(known..));
    }
}

impl<T> Default for Distinct<T> {
    #[inline]
    fn default() -> Self {
        Self { items: SmallVec::new(), places: FxHashMap::default() }
    }
}

impl<T> Deref for Distinct<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        &self.items
    }
}

impl<T> IntoIterator for Distinct<T> {
    type Item = T;
    type IntoIter = smallvec::IntoIter<[T; 8]>;

    fn into_iter(self) -> Self::IntoIter {
        self.items.into_iter()
    }
}

impl<T: Clone + Eq + Hash> Extend<T> for Distinct<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
        items.into_iter().for_each(|item| _ = self.insert(item));
    }
}

impl<T: Clone + Eq + Hash> FromIterator<T> for Distinct<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut all = Self::default();
        all.extend(items);
        all
    }
}

/// A value for each of some keys, in the order in which those were first met.
pub(crate) struct Grouped<K, V> {
    keys: Distinct<K>,
    values: SmallVec<[V; 4]>,
}

impl<K, V> Default for Grouped<K, V> {
    #[inline]
    fn default() -> Self {
        Self { keys: Distinct::default(), values: SmallVec::new() }
    }
}

impl<K: Clone + Eq + Hash, V: Default> Grouped<K, V> {
    /// The value of a key, which is the default if the key is new.
    pub(crate) fn entry(&mut self, key: K) -> &mut V {
        let at = self.keys.position(&key).unwrap_or_else(|| {
            self.keys.insert(key);
            self.values.push(V::default());
            self.values.len() - 1
        });
        &mut self.values[at]
    }

    pub(crate) fn get(&self, key: &K) -> Option<&V> {
        self.keys.position(key).map(|at| &self.values[at])
    }

    pub(crate) fn len(&self) -> usize {
        self.values.len()
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (&K, &V)> {
        self.keys.iter().zip(&self.values)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn short_and_long_lists_keep_first_places() {
        for count in [3, MAX_SEARCHED, MAX_SEARCHED + 1, 200] {
            let all: Distinct<usize> = (0..count).rev().chain(0..count).collect();
            assert_eq!(all.len(), count);
            assert!((0..count).all(|item| all.position(&item) == Some(count - 1 - item)));
            assert!(!all.contains(&count));
        }
    }
}
