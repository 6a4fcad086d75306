//! Lua, by tree-sitter and by full_moon. Both keep comments, and tree-sitter's tree is untyped.

use full_moon::LuaVersion;
use full_moon::ast::Ast;

pub struct TreeSitter(tree_sitter::Parser);

impl Default for TreeSitter {
    fn default() -> Self {
        let mut parser = tree_sitter::Parser::new();
        parser.set_language(&tree_sitter_lua::LANGUAGE.into()).unwrap();
        TreeSitter(parser)
    }
}

impl TreeSitter {
    pub fn parse(&mut self, text: &str) -> tree_sitter::Tree {
        self.0.parse(text, None).unwrap()
    }

    /// Counts the statements at the top level, but for empty ones. Panics on a syntax error.
    pub fn count_statements(&mut self, text: &str) -> usize {
        let tree = self.parse(text);
        let root = tree.root_node();
        assert!(!root.has_error(), "tree-sitter finds a syntax error");
        let others = ["comment", "hash_bang_line", "empty_statement"];
        root.named_children(&mut root.walk()).filter(|node| !others.contains(&node.kind())).count()
    }
}

pub fn full_moon(text: &str) -> Ast {
    full_moon::parse_fallible(text, LuaVersion::lua54()).into_result().unwrap()
}

/// Counts as [`TreeSitter::count_statements`] does.
pub fn count_full_moon_statements(text: &str) -> usize {
    let ast = full_moon(text);
    ast.nodes().stmts().count() + usize::from(ast.nodes().last_stmt().is_some())
}
