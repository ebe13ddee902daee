//! Applies the grammar's attributes to the words, and finds the lists in brackets.

use super::signs::Shape;
use super::text::Text;
use crate::description::Description;
use crate::marks::Item;
use std::cmp::Reverse;
use std::collections::HashMap;
use std::ops::Range;

/// `items` are those of all marks, each with its branch.
pub fn apply_marks(text: &mut Text, description: &Description, items: &[(Item, usize)]) {
    // The starts of the items of each list without separators that fills a pair of brackets, by the opener.
    let mut bare_lists: HashMap<usize, Vec<usize>> = HashMap::new();
    for items in items.chunk_by(|a, b| a.1 == b.1) {
        let branch = text.branches[items[0].1];
        let mut runs: Vec<(u16, Vec<usize>)> = Vec::new();
        // The lists without separators that have had an item which is no suffix.
        let mut of_operands: Vec<u16> = Vec::new();
        for (item, _) in items {
            let mark = description.mark(item.mark);
            let word_at = |offset: usize| {
                branch.first
                    + text.words[branch.first..branch.end].partition_point(|word| word.span.start < offset)
            };
            let words = word_at(item.span.start)..word_at(item.span.end);
            if words.is_empty() {
                continue;
            }
            if mark.starts_line {
                start_line(text, &words, mark.is_bare_list || mark.has_separators);
            }
            if mark.is_spaced.is_some() && !(item.continues_list && mark.has_separators) {
                let gap = &mut text.words[words.start].gap;
                gap.is_spaced = gap.is_spaced.or(mark.is_spaced);
            }
            if mark.is_indented {
                text.indented.push((words.clone(), branch.first));
            }
            if !mark.is_bare_list {
                continue;
            }
            text.words[words.start].gap.follows_operand_item |=
                item.continues_list && of_operands.contains(&item.mark);
            if text.words[words.start].shape == Shape::Operand && !of_operands.contains(&item.mark) {
                of_operands.push(item.mark);
            }
            if !item.continues_list {
                runs.retain(|run| run.0 != item.mark);
                let follows_opener =
                    words.start > 0 && matches!(text.words[words.start - 1].shape, Shape::Open(_));
                runs.extend(follows_opener.then(|| (item.mark, Vec::new())));
            }
            let Some((_, starts)) = runs.iter_mut().find(|run| run.0 == item.mark) else { continue };
            starts.push(words.start);
            if starts.len() > 1 && text.words[starts[0] - 1].partner == Some(words.end) {
                bare_lists.entry(starts[0] - 1).or_insert_with(|| starts.clone());
            }
        }
    }
    text.indented.sort_by_key(|(words, _)| (words.start, Reverse(words.end)));
    find_lists(text, bare_lists);
}

/// The bracket that closes a list of such items starts a line too.
fn start_line(text: &mut Text, words: &Range<usize>, is_list: bool) {
    text.words[words.start].gap.starts_line = true;
    let after = words.end + usize::from(text.is_separator(words.end));
    if text.words[after]
        .partner
        .is_some_and(|opener| opener < words.start && (is_list || text.words[opener + 1].gap.starts_line))
    {
        text.words[after].gap.starts_line = true;
    }
}

fn find_lists(text: &mut Text, mut bare_lists: HashMap<usize, Vec<usize>>) {
    // Each open pair, with the words that follow its own commas and its own semicolons.
    let mut open: Vec<(Range<usize>, [Vec<usize>; 2])> = Vec::new();
    for at in 0..text.words.len() {
        match (text.words[at].partner, open.last_mut()) {
            (Some(closer), _) if at < closer => open.push((at + 1..closer, Default::default())),
            (Some(opener), _) => {
                let [commas, semicolons] = open.pop().map(|(_, starts)| starts).unwrap_or_default();
                let separated = if semicolons.is_empty() { commas } else { semicolons };
                let starts = bare_lists.remove(&opener).unwrap_or(separated);
                if starts.iter().any(|&start| start < at) {
                    starts
                        .iter()
                        .filter(|&&start| start < at)
                        .for_each(|&start| text.words[start].gap.starts_item = true);
                    text.list_breaks
                        .extend(starts.into_iter().chain([opener + 1, at]).map(|start| (opener, start)));
                }
            }
            (None, Some((content, starts))) if text.is_separator(at) => {
                let starts = &mut starts[usize::from(text.word(at) == ";")];
                if separates_items(text, at, content, starts) {
                    starts.push(at + 1);
                }
            }
            _ => {}
        }
    }
    text.list_breaks.sort_unstable();
}

/// Whether the separator is between the items of the brackets, and not within one as in `(lambda a, b: c)`. Its branch
/// has to consist of whole items. `starts` are those after the earlier separators.
fn separates_items(text: &Text, at: usize, content: &Range<usize>, starts: &[usize]) -> bool {
    let holder = text.holder(at);
    if holder.first < content.start {
        return true;
    }
    let starts_with_item =
        holder.first == content.start || holder.first == at || starts.binary_search(&holder.first).is_ok();
    let ends_with_item = holder.end >= content.end || text.word(holder.end) == text.word(at);
    let is_statement = text.word(at) == "," && text.word(holder.end - 1) == ";"
        || text.is_own_keyword(holder.first, text.words[at].parent);
    starts_with_item && ends_with_item && !is_statement
}
