//! What each part of the notation means.

use crate::{load, read, save};
use pwd_parser::Grammar;

#[track_caller]
fn assert_reads(grammar: &Grammar, cases: &[(&str, &str)]) {
    for (text, tree) in cases {
        assert_eq!(read(grammar, text), *tree, "{text:?}");
    }
}

/// A lexer on its own lists its tokens.
#[track_caller]
fn assert_lexes(rules: &str, cases: &[(&str, &str)]) {
    let path = save(&[("L.g4", format!("lexer grammar L;\n{rules}"))]);
    let grammar = Grammar::from_file(path).unwrap_or_else(|error| panic!("{error}"));
    for (text, tokens) in cases {
        let listed = grammar.start().tree(text).map_or("rejected".into(), |tree| {
            let tokens =
                tree.root().children().map(|it| format!("{}={}", it.token().unwrap(), it.text()));
            tokens.collect::<Vec<_>>().join(" ")
        });
        assert_eq!(listed, *tokens, "{text:?}");
    }
}

#[test]
fn the_lexer_never_asks_the_parser() {
    let grammar = load(
        "s : 'int' ID ('>' '>')? ; TRUE : 'true' ; SHIFT : '>>' ; ID : [a-z$]+ ; WS : ' ' -> skip ;",
    );
    assert_reads(
        &grammar,
        &[
            ("int truer > >", "(s int truer > >)"),
            ("int true", "rejected"),
            ("int$a", "rejected"),
            ("int a >>", "rejected"),
        ],
    );
}

#[test]
fn the_first_rule_wins_a_tie_and_words_have_no_boundary() {
    assert_lexes("ID : [a-z]+ ; IF : 'if' ; N : [0-9] ;", &[("if", "ID=if")]);
    assert_lexes("IF : 'if' ; ID : [a-z]+ ; N : [0-9] ;", &[("if1", "IF=if N=1")]);
    assert_lexes("A : 'a' -> skip ; B : [ab] ;", &[("ab", "B=b")]);
}

#[test]
fn sets_ranges_and_escapes() {
    assert_lexes(
        r"A : [\]\-\\a-c-]+ ; G : [\p{Script=Greek}] ; E : '\u{1F600}' | '\uD83D\uDE01' | '\'\t' ;
          D : '0'..'4' ; N : ~([\P{Nd}] | '9' | '0'..'4') ; R : [&&~~^[] ;",
        &[
            (r"]-\b", r"A=]-\b"),
            ("λ😀😁'\t", "G=λ E=😀 E=😁 E='\t"),
            ("35", "D=3 N=5"),
            ("9", "rejected"),
            ("&~^[", "R=& R=~ R=^ R=["),
        ],
    );
}

#[test]
fn blocks_and_antlrs_own_properties() {
    assert_lexes(
        r"K : [\p{EmojiRK}] ; E : [\p{EmojiNRK}] ; L : [\p{InLatin_1_Supplement}] ;
          G : [\p{Graph}] ; P : [\p{Print}] ; X : [\P{Block=Basic_Latin}] ;",
        &[("#😀éa \u{2028}", "K=# E=😀 L=é G=a P=  X=\u{2028}"), ("\t", "rejected")],
    );
}

#[test]
fn a_literal_stands_only_for_a_rule_that_is_just_that_literal() {
    let rules = |token: &str| format!("s : 'if' EOF ; ID : [a-z]+ ; IF : {token} ;");
    assert_reads(&load(&rules("'if'")), &[("if", "rejected")]);
    assert_reads(&load(&rules("('if')")), &[("if", "(s if)")]);
}

#[test]
fn letter_case_is_an_option_of_the_grammar_and_of_a_rule() {
    assert_lexes(
        r"options { caseInsensitive = true; }
          IF : 'if' ; X options { caseInsensitive = false; } : 'x' ; W : [\u0080-\uFFFF] ;
          L : [a-c] ; O : ~[y] ;",
        &[("iFxXB", "IF=iF X=x O=X L=B"), ("Y", "rejected"), ("k", "O=k")],
    );
}

#[test]
fn a_lazy_loop_ends_where_antlr_ends_it() {
    assert_lexes("C : '<' .*? '>' ; O : . ;", &[("<a>b>", "C=<a> O=b O=>")]);
    // What follows the closer is part of what the loop waits for.
    assert_lexes("D : C '!' ; fragment C : '<' .*? '>' ;", &[("<a>b>!", "D=<a>b>!")]);
    // The order of the alternatives says whether an escape can hide the closer.
    assert_lexes(r"S : '`' ('\\`' | .)*? '`' ; O : . ;", &[(r"`\`a`", r"S=`\`a`")]);
    assert_lexes(r"S : '`' (. | '\\`')*? '`' ; O : . ;", &[(r"`\`a", r"S=`\` O=a")]);
    assert_lexes("A : 'a'+? ; B : 'b' 'c'?? ; C : 'c' ;", &[("aabc", "A=a A=a B=b C=c")]);
}

#[test]
fn a_lexer_rule_may_hold_itself_or_the_end() {
    let rules = "C : '(' (C | .)*? ')' ; L : '#' .*? ('\\n' | EOF) ; N : [0-9] N? ; O : . ;";
    let (deep, long) = ("(".repeat(100) + &")".repeat(100), "7".repeat(5000));
    assert_lexes(
        rules,
        &[
            ("(a(b)c)d)", "C=(a(b)c) O=d O=)"),
            ("(a(b)", "C=(a(b)"),
            ("#a\n#b", "L=#a\n L=#b"),
            (&deep, &format!("C={deep}")),
            (&long, &format!("N={long}")),
        ],
    );
}

#[test]
fn modes_and_commands() {
    assert_lexes(
        r"channels { NOTES } tokens { TEXT }
          OPEN : '{' -> pushMode(IN) ; Q : '`' -> more, pushMode(QUOTE) ; POP : '!' -> popMode ;
          NOTE : '#' -> channel(NOTES) ; SEEN : '$' -> channel(DEFAULT_TOKEN_CHANNEL) ;
          X : 'x' -> type(TEXT) ;
          mode IN; AGAIN : '{' -> type(OPEN), pushMode(IN) ; CLOSE : '}' -> popMode ; Y : 'x' ;
          mode QUOTE; STRING : '`' -> popMode ; PART : . -> more ;",
        &[
            ("x{{x}x}x", "TEXT=x OPEN={ OPEN={ Y=x CLOSE=} Y=x CLOSE=} TEXT=x"),
            ("#`a{`$", "STRING=`a{` SEEN=$"),
            ("`a", "rejected"),
            ("}", "rejected"),
            ("!", "rejected"),
        ],
    );
}

#[test]
fn an_empty_match_may_change_the_mode() {
    let lexer =
        "lexer grammar L; K : [a-z] ; EQ : '=' -> pushMode(M) ; mode M; V : [0-9]* -> popMode ;";
    let parser = "parser grammar P; options { tokenVocab = L; } s : (K '=' V)+ EOF ;";
    let grammar = Grammar::from_file(save(&[("P.g4", parser), ("L.g4", lexer)])).unwrap();
    assert_reads(&grammar, &[("a=b=1", "(s a = b = 1)")]);
}

#[test]
fn operators_get_their_precedence() {
    let grammar = load(
        "e : <assoc=right> e '^' e | '-' e | e '*' e | e ('+' | '-') e | e '!' | 'i' e ('l' e)? | N ;
         N : [0-9] ;",
    );
    let shape = |text: &str| read(&grammar, text).replace("(e ", "(").replace(' ', "");
    assert_eq!(shape("1^2^3"), "((1)^((2)^(3)))");
    assert_eq!(shape("1-2-3*4"), "(((1)-(2))-((3)*(4)))");
    assert_eq!(shape("-1*2!+3"), "((((-(1))*(2))!)+(3))");
    // An operand inside a group is no operator's, so it takes all that it can.
    assert_eq!(shape("i1l2*3+4"), "(i(1)l(((2)*(3))+(4)))");
}

#[test]
fn the_first_operand_is_chosen_before_its_operator() {
    let grammar = load("e : '(' e ')' | '(' N ')' e | '-' e | e '-' e | N ; N : [a-z] ;");
    assert_reads(&grammar, &[("(a)-b", "(e (e ( (e a) )) - (e b))")]);
}

#[test]
fn parser_rules_have_wildcards_and_lazy_loops() {
    let grammar = load("s : a b ~('x' | Y) EOF ; a : .*? ; b : 'x'+ ; Y : 'y' ; Z : 'z' ;");
    assert_reads(&grammar, &[("yxxz", "(s (a y) (b x x) z)"), ("xy", "rejected")]);
}

#[test]
fn a_rule_may_have_a_name_that_means_something_to_us() {
    let grammar = load(
        "s : skip keywords token type self any error . eof ; eof : EOF ;
         skip : 'a' ; keywords : 'b' ; token : ; type : fn=A? ; self : ; any : ; error : ; A : 'c' ;",
    );
    let tree = "(s (skip a) (keywords b) (token) (type) (self) (any) (error) c (eof))";
    assert_reads(&grammar, &[("abc", tree)]);
}

#[test]
fn the_start_is_the_first_rule_that_ends_in_eof() {
    let grammar = load("line : 'a' end ; end : ';' | EOF ; file : line+ EOF ; other : 'b' EOF ;");
    assert_reads(&grammar, &[("a", "(file (line a (end)))")]);
    assert_reads(&load("a : 'a' b ; b : 'b' | EOF ;"), &[("ab", "(a a (b b))")]);
}

#[test]
fn a_grammar_hides_the_rules_of_its_imports() {
    let files = [
        ("G.g4", "grammar G; import A, Other = B; s : x y EOF ; x : 'own' ; IF : 'if' ;"),
        ("A.g4", "parser grammar A; import C, G; x : 'hidden' ;"),
        ("B.g4", "grammar B; y : 'late' ; WS : ' ' -> skip ; ID : [a-z]+ ;"),
        ("C.g4", "parser grammar C; y : ID ;"),
    ];
    let grammar = Grammar::from_file(save(&files)).unwrap();
    assert_reads(&grammar, &[("own hidden", "(s (x own) (y hidden))"), ("own if", "rejected")]);
}

#[test]
fn code_of_every_kind_is_passed_over() {
    let grammar = load(
        r#"options { language = Java; } @header { import a.B; } @lexer::members { char c = '}'; // it's }
           }
           s [int a] returns [int[] b] throws E, F locals [String t = "]"] @init { /* } */ } :
               xs+=x[1, f("]")] { g("{"); } y=(options { greedy = false; } : A) {p()}?<fail='no'> # One
             ; catch [E e] { h(); } finally { }
           x [int n] : A<k=v> ; A : 'a' { i(); } ;"#,
    );
    assert_reads(&grammar, &[("aa", "(s (x a) a)")]);
}
