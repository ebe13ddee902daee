//! "Did you mean": the nearest known name to a misspelt one.

/// Longer names are not typed by hand, and comparing them is quadratic.
const LONGEST_NAME: usize = 64;
/// How many of the likeliest names are compared.
const COMPARED: usize = 32;

pub fn closest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    closest_of(name, &known.into_iter().collect::<Vec<_>>())
}

fn closest_of<'a>(name: &str, known: &[&'a str]) -> Option<&'a str> {
    let letters = |name: &str| name.to_lowercase().chars().collect::<Vec<_>>();
    let wanted = letters(name);
    let own = letter_set(name);
    if wanted.len() > LONGEST_NAME {
        return None;
    }
    let allowed = wanted.len() / 3;
    let mut likely = Vec::new();
    for &candidate in known {
        // A cheap filter: one edit removes at most one letter from the set and adds at most one.
        let unshared = (letter_set(candidate) ^ own).count_ones() as usize;
        if unshared <= 2 * allowed && candidate.chars().count().abs_diff(wanted.len()) <= allowed {
            likely.push((unshared, likely.len(), candidate));
        }
    }
    likely.sort();
    let mut best = None;
    let mut least = (allowed + 1, 0);
    for &(_, position, candidate) in likely.iter().take(COMPARED) {
        let rank = (distance(&wanted, &letters(candidate)), position);
        if rank < least {
            best = Some(candidate);
            least = rank;
        }
    }
    best
}

/// A bit for each ASCII character, in either case.
fn letter_set(name: &str) -> u128 {
    let mut set = 0;
    for byte in name.bytes().filter(u8::is_ascii) {
        set |= 1 << byte.to_ascii_lowercase();
    }
    set
}

/// Edit distance, where swapping two neighbours is one edit.
fn distance(a: &[char], b: &[char]) -> usize {
    let mut rows: Vec<Vec<usize>> = vec![(0..=b.len()).collect()];
    for i in 1..=a.len() {
        let mut row = vec![i];
        for j in 1..=b.len() {
            let replaced = rows[i - 1][j - 1] + usize::from(a[i - 1] != b[j - 1]);
            let mut best = replaced.min(rows[i - 1][j] + 1).min(row[j - 1] + 1);
            if i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1] {
                best = best.min(rows[i - 2][j - 2] + 1);
            }
            row.push(best);
        }
        rows.push(row);
    }
    rows[a.len()][b.len()]
}

#[cfg(test)]
mod tests {
    use super::closest;

    #[test]
    fn suggests_only_near_names() {
        let known = ["expr", "NUMBER", "a"];
        assert_eq!(closest("exrp", known), Some("expr"));
        assert_eq!(closest("number", known), Some("NUMBER"));
        assert_eq!(closest("b", known), None);
        assert_eq!(closest("statement", known), None);
        let many: Vec<String> = (0..5_000).map(|number| format!("rule{number}")).collect();
        assert_eq!(closest("rlue4871", many.iter().map(String::as_str)), Some("rule4871"));
    }
}
