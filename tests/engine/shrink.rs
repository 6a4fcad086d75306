//! Makes a failing case smaller, for as long as it still fails.

use crate::compare::Case;
use crate::model::{Alternative, Item, Model};

pub fn shrunk(mut case: Case, fails: impl Fn(&Case) -> bool) -> Case {
    while let Some(smaller) = smaller_cases(&case).into_iter().find(&fails) {
        case = smaller;
    }
    case
}

fn smaller_cases(Case { model, inputs }: &Case) -> Vec<Case> {
    let fewer = without_one(inputs).into_iter().chain(with_one_changed(inputs, |input| {
        let characters: Vec<char> = input.chars().collect();
        let runs = [8, 4, 3, 2, 1]
            .into_iter()
            .flat_map(|run| (run..=characters.len()).map(move |end| (end - run, end)));
        runs.map(|(start, end)| characters[..start].iter().chain(&characters[end..]).collect())
            .collect()
    }));
    let models = with_one_changed(&model.rules, |rule| smaller_choices(rule));
    let models = models.into_iter().map(|rules| Model { rules, ..*model });
    let fewer = fewer.map(|inputs| Case { model: model.clone(), inputs });
    fewer.chain(models.map(|model| Case { model, inputs: inputs.clone() })).collect()
}

fn smaller_choices(alternatives: &[Alternative]) -> Vec<Vec<Alternative>> {
    let mut choices = without_one(alternatives);
    choices.retain(|choice| !choice.is_empty());
    choices.extend(with_one_changed(alternatives, |&Alternative { preferred, ref items }| {
        let bodies = without_one(items).into_iter().chain(with_one_changed(items, smaller_items));
        let plain = preferred.then(|| Alternative { preferred: false, items: items.clone() });
        bodies.map(|items| Alternative { preferred, items }).chain(plain).collect()
    }));
    choices
}

fn smaller_items(item: &Item) -> Vec<Item> {
    match item {
        Item::Group(alternatives) => {
            let inner = alternatives.iter().flat_map(|alternative| alternative.items.clone());
            inner.chain(smaller_choices(alternatives).into_iter().map(Item::Group)).collect()
        }
        Item::Optional(item) | Item::Repeat { item, .. } => vec![(**item).clone()],
        Item::List { item, separator, .. } => vec![(**item).clone(), (**separator).clone()],
        _ => Vec::new(),
    }
}

fn without_one<T: Clone>(all: &[T]) -> Vec<Vec<T>> {
    (0..all.len()).map(|index| [&all[..index], &all[index + 1..]].concat()).collect()
}

fn with_one_changed<T: Clone>(all: &[T], changes: impl Fn(&T) -> Vec<T>) -> Vec<Vec<T>> {
    let changed = |index: usize| {
        let with = move |new: T| [&all[..index], &[new], &all[index + 1..]].concat();
        changes(&all[index]).into_iter().map(with)
    };
    (0..all.len()).flat_map(changed).collect()
}
