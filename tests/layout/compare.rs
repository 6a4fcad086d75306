//! Holds every call to what the tests' own layout pass says of a text.

use super::model::Model;
use super::pass::{WrittenOut, write_out};
use pwd_parser::{Entry, ErrorKind, Grammar, Node, Span, Tree};

/// Forests with more trees than this are compared only by their counts.
const MOST_TREES: usize = 6;

/// A model, with its two grammars loaded.
pub struct Subject {
    pub model: Model,
    entry: Entry,
    plain: Entry,
}

impl Subject {
    pub fn new(model: Model) -> Self {
        let load = |source: String| Grammar::from_text(&source).expect(&source).start();
        Self { entry: load(model.source()), plain: load(model.plain_source()), model }
    }

    /// Says whether `text`, which is ASCII, is a sentence. It is cut in two at `cut`.
    pub fn check(&mut self, text: &str, cut: usize) -> bool {
        let context = format!("{text:?}, cut at {cut}, by\n{}", self.model.source());
        let expected = write_out(&self.model, &mut self.plain, text);
        let place = expected.as_ref().err().copied();
        for entry in [&mut self.entry.clone().max_cache(0), &mut self.entry] {
            let error = entry.recognize(text).err();
            assert_eq!(error.as_ref().map(|it| it.span().start), place, "{error:?} in {context}");
        }
        if let Ok(written_out) = &expected {
            self.check_trees(text, written_out, &context);
        }
        self.check_pieces(text, place.is_none(), &context);
        self.check_printed(text.split_at(cut), place.is_none(), &context);
        self.check_recovery(text, place, &context);
        place.is_none()
    }

    fn check_trees(&mut self, text: &str, written_out: &WrittenOut, context: &str) {
        let forest = self.entry.clone().forest(text).expect(context);
        let plain = self.plain.clone().forest(&written_out.tokens).unwrap();
        assert_eq!(forest.count(), plain.count(), "{context}");
        let only = self.entry.tree(text);
        if forest.count() == 1 {
            assert_eq!(only.ok(), forest.trees().next(), "{context}");
        } else {
            assert_eq!(only.unwrap_err().kind(), ErrorKind::Ambiguous, "{context}");
        }
        if forest.count() <= MOST_TREES {
            let offsets = |span: Span| written_out.offsets[span.range()].iter().flatten();
            let translated = |span| Some((*offsets(span).next()?, offsets(span).next_back()? + 1));
            let own = |span: Span| (!span.is_empty()).then_some((span.start, span.end));
            let mut expected: Vec<_> =
                plain.trees().map(|it| shape(it.root(), &translated)).collect();
            let mut found: Vec<_> = forest.trees().map(|it| shape(it.root(), &own)).collect();
            expected.sort();
            found.sort();
            assert_eq!(found, expected, "{context}");
        }
        check_text(&forest.sample(0), text, context);
    }

    fn check_pieces(&self, text: &str, is_sentence: bool, context: &str) {
        let mut left = self.entry.clone().derivative();
        let is_fed = text.split_inclusive(|_| true).all(|piece| {
            // No question changes a derivative.
            _ = (left.is_complete(), left.expected());
            left.feed(piece).is_ok()
        });
        assert_eq!(is_fed && left.is_complete(), is_sentence, "in pieces: {context}");
    }

    /// The printed derivative by `front` takes `rest` just if the whole is a sentence.
    fn check_printed(&self, (front, rest): (&str, &str), is_sentence: bool, context: &str) {
        let mut left = self.entry.clone().derivative();
        if left.feed(front).is_err() {
            return assert!(!is_sentence, "{context}");
        }
        let printed = left.to_string();
        let mut loaded = Grammar::from_text(&printed).expect(&printed).start();
        // A printed derivative says nothing of a skip that is half read.
        let line = front.rsplit('\n').next().unwrap_or("");
        if !line.contains('#') && !line.contains('\\') && !printed.starts_with("//") {
            assert_eq!(loaded.recognize(rest).is_ok(), is_sentence, "{printed}\n{context}");
        }
    }

    fn check_recovery(&mut self, text: &str, place: Option<usize>, context: &str) {
        let (tree, mut errors) = self.entry.recover_tree(text);
        errors.retain(|error| error.kind() != ErrorKind::Ambiguous);
        assert_eq!(errors.first().map(|error| error.span().start), place, "{context}");
        assert!(errors.len() <= 1 + text.len(), "{errors:?} in {context}");
        errors.iter().for_each(|error| assert!(error.render("file", text).contains("file:")));
        check_text(&tree, text, context);
    }
}

/// The rules of a tree, each with the place of its text.
fn shape(node: Node<'_>, place: &dyn Fn(Span) -> Option<(usize, usize)>) -> String {
    let children: String = node.children().map(|child| shape(child, place)).collect();
    match (node.rule(), place(node.span())) {
        (Some(rule), place) => format!("({rule} {place:?} {children})"),
        (None, Some(place)) => format!("{place:?}"),
        (None, None) => String::new(),
    }
}

fn check_text(tree: &Tree, text: &str, context: &str) {
    let pieces = tree.root().tokens().flat_map(|token| [token.skipped_before(), token.text()]);
    assert_eq!(pieces.chain([tree.skipped_at_end()]).collect::<String>(), text, "{context}");
}
