//! Java, by tree-sitter.

pub struct TreeSitter(tree_sitter::Parser);

impl Default for TreeSitter {
    fn default() -> Self {
        let mut parser = tree_sitter::Parser::new();
        parser.set_language(&tree_sitter_java::LANGUAGE.into()).unwrap();
        TreeSitter(parser)
    }
}

impl TreeSitter {
    pub fn parse(&mut self, text: &str) -> tree_sitter::Tree {
        self.0.parse(text, None).unwrap()
    }

    /// Counts the tokens with this text. Panics on a syntax error.
    pub fn count(&mut self, text: &str, token: &str) -> usize {
        let tree = self.parse(text);
        assert!(!tree.root_node().has_error(), "tree-sitter finds a syntax error");
        let (mut cursor, mut count) = (tree.walk(), 0);
        loop {
            count += usize::from(cursor.node().kind() == token);
            if cursor.goto_first_child() {
                continue;
            }
            while !cursor.goto_next_sibling() {
                if !cursor.goto_parent() {
                    return count;
                }
            }
        }
    }
}
