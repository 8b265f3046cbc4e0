//! Edit distance with a small limit. A general one takes time for every pair of characters, and
//! each miss compares a name with all that the manifest has.

pub(super) const MOST_EDITS: usize = 3;

/// How many bytes to insert, delete, replace or swap to turn `a` into `b`, if at most `limit`.
///
/// Ukkonen's method: for each count of edits, and each offset between the two strings, it keeps
/// only how far into `a` those edits reach.
pub(super) fn edits_within(a: &[u8], b: &[u8], limit: usize) -> Option<usize> {
    const CENTRE: isize = MOST_EDITS as isize + 1;
    const NOWHERE: isize = -9;
    if a.len().abs_diff(b.len()) > limit {
        return None;
    }
    let (end, goal) = (a.len() as isize, b.len() as isize - a.len() as isize);
    let at = |text: &[u8], index: isize| text.get(index as usize).copied();
    let mut reach = [NOWHERE; 2 * MOST_EDITS + 3];
    reach[CENTRE as usize] = -1;
    for edits in 0..=limit as isize {
        let (before, left) = (reach, limit as isize - edits);
        for offset in (-edits).max(goal - left)..=edits.min(goal + left) {
            let slot = (CENTRE + offset) as usize;
            let (i, j) = (before[slot], before[slot] + offset);
            let is_swap = at(a, i) == at(b, j + 1) && at(a, i + 1) == at(b, j);
            let step = if is_swap && i >= 0 { 2 } else { 1 };
            let i = (i + step).max(before[slot - 1]).max(before[slot + 1] + 1);
            let i = i.min(end).min(b.len() as isize - offset);
            if let (Some(a), Some(b)) = (a.get(i as usize..), b.get((i + offset) as usize..)) {
                reach[slot] = i + common_prefix(a, b) as isize;
            }
        }
        if reach[(CENTRE + goal) as usize] == end {
            return Some(edits as usize);
        }
    }
    None
}

#[inline]
pub(super) fn common_prefix(a: &[u8], b: &[u8]) -> usize {
    let mut length = 0;
    for (a, b) in a.as_chunks::<8>().0.iter().zip(b.as_chunks::<8>().0) {
        let differing = u64::from_le_bytes(*a) ^ u64::from_le_bytes(*b);
        if differing != 0 {
            return length + differing.trailing_zeros() as usize / 8;
        }
        length += 8;
    }
    length + a[length..].iter().zip(&b[length..]).take_while(|(a, b)| a == b).count()
}

#[cfg(test)]
mod tests {
    use super::{MOST_EDITS, edits_within};

    #[test]
    fn agrees_with_the_general_method() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..100_000 {
            let prefix = "p".repeat(random.usize(..12));
            let [a, b] = [(); 2].map(|()| {
                let tail: String = (0..random.usize(..8)).map(|_| random.char('a'..='c')).collect();
                prefix.clone() + &tail
            });
            let limit = random.usize(..=MOST_EDITS);
            let expected = Some(strsim::osa_distance(&a, &b)).filter(|&edits| edits <= limit);
            assert_eq!(edits_within(a.as_bytes(), b.as_bytes(), limit), expected, "{a} {b}");
        }
    }
}
