//! Python, by tree-sitter and by Ruff. Ruff also keeps the tokens, and reads the insides of literals.

pub use ruff_python_parser::parse_module as ruff;

pub struct TreeSitter(tree_sitter::Parser);

impl Default for TreeSitter {
    fn default() -> Self {
        let mut parser = tree_sitter::Parser::new();
        parser.set_language(&tree_sitter_python::LANGUAGE.into()).unwrap();
        TreeSitter(parser)
    }
}

impl TreeSitter {
    pub fn parse(&mut self, text: &str) -> tree_sitter::Tree {
        self.0.parse(text, None).unwrap()
    }

    /// Counts the statements at the top level, unless there is a syntax error.
    pub fn count_statements(&mut self, text: &str) -> Option<usize> {
        let tree = self.parse(text);
        let root = tree.root_node();
        let count = root.named_children(&mut root.walk()).filter(|node| !node.is_extra()).count();
        (!root.has_error()).then_some(count)
    }
}
