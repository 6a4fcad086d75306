//! `ByteGrammar`.

use pwd_parser::{ByteGrammar, Grammar};

const PIECES: [&[u8]; 10] = [
    b"a",
    b"K",
    b"\n",
    b"\x7f",
    b"\x80",
    b"\xff",
    b"\xc3",
    b"\xa9",
    "é".as_bytes(),
    "€".as_bytes(),
];

fn random_bytes(rng: &mut fastrand::Rng) -> Vec<u8> {
    (0..rng.usize(..4)).flat_map(|_| *rng.choice(&PIECES).unwrap()).copied().collect()
}

fn random_pattern(rng: &mut fastrand::Rng, depth: usize) -> String {
    const ATOMS: [&str; 10] = [
        "a",
        "é",
        ".",
        "[^a]",
        "(?i:k)",
        "[à-€]",
        r"(?-u:\xff)",
        r"(?-u:[^\x80])",
        "(?s-u:.)",
        r"(?-u:[\x7f-\xc3])",
    ];
    let part = |rng: &mut fastrand::Rng| random_pattern(rng, depth - 1);
    match if depth == 0 { 0 } else { rng.usize(..4) } {
        0 => (*rng.choice(&ATOMS).unwrap()).into(),
        1 => part(rng) + &part(rng),
        2 => format!("({}|{})", part(rng), part(rng)),
        _ => format!("({})+", part(rng)),
    }
}

#[test]
fn patterns_are_read_as_regex_reads_them_for_bytes() {
    let (mut rng, mut matched) = (fastrand::Rng::with_seed(0), 0);
    for round in 0..120 {
        let pattern = random_pattern(&mut rng, 2);
        let oracle = regex::bytes::Regex::new(&format!("^(?:{pattern})$")).unwrap();
        let source = match round % 2 {
            0 => format!("s = r\"{pattern}\";"),
            _ => format!("token t = r\"{pattern}\"; s = t;"),
        };
        let mut entry = ByteGrammar::from_text(&source).unwrap().start();
        for _ in 0..30 {
            let input = random_bytes(&mut rng);
            let is_match = oracle.is_match(&input);
            assert_eq!(entry.recognize(&input).is_ok(), is_match, "{source} {input:x?}");
            matched += usize::from(is_match);
        }
    }
    assert!(matched > 200, "{matched}");
}

#[test]
fn a_printed_derivative_loads_as_the_same_language() {
    let mut rng = fastrand::Rng::with_seed(1);
    for source in [
        r#"s = ("é" | b"\xff\x80" | r"(?-u)[\x80-\xc3]a" | r"[^a]\n")*;"#,
        r#"skip = b"\x80"; token t = "K" until b"\xff"; s = (t | "€" | b"\xa9" | "a"i)*;"#,
    ] {
        let mut entry = ByteGrammar::from_text(source).unwrap().start();
        let mut left = entry.clone().derivative();
        let prefix: &[u8] = if source.starts_with("skip") { b"\xa9" } else { b"\xc3" };
        left.feed(prefix).unwrap();
        let printed = left.to_string();
        assert!(printed.starts_with("#![bytes]\n"), "{printed}");
        let mut rest = ByteGrammar::from_text(&printed).expect(&printed).start();
        for _ in 0..500 {
            let input = random_bytes(&mut rng);
            let whole = entry.recognize(&[prefix, &input].concat());
            assert_eq!(rest.recognize(&input).is_ok(), whole.is_ok(), "{printed} {input:x?}");
        }
    }
}

#[test]
fn the_numbers_of_abnf_are_octets() {
    let grammar = ByteGrammar::from_abnf("s = %xC3.A9 / %xF0-10FFFF OCTET / %x100").unwrap();
    let verdicts = [&b"\xc3\xa9"[..], b"\xff\x00", b"\xe9", "Ā".as_bytes()]
        .map(|input| grammar.start().recognize(input).is_ok());
    assert_eq!(verdicts, [true, true, false, false]);
    assert_eq!(grammar.warnings()[0].message(), "`%x100` is no octet, so it matches nothing");
}

#[test]
fn text_and_bytes_are_not_mixed_up() {
    for (source, part) in [
        ("#![bytes] s = 'a';", "`ByteGrammar`"),
        (r#"s = b"\xff";"#, "`#[bytes]`"),
        (r#"s = r"(?-u)\xff";"#, "`#[bytes]`"),
        (r"token t = b'\x80'..=b'\xff'; s = t;", "`#[bytes]`"),
    ] {
        let error = Grammar::from_text(source).unwrap_err();
        assert!(error.to_string().contains(part), "{error}");
        assert!(ByteGrammar::from_text(source).is_ok());
    }
    assert!(ByteGrammar::from_text(r#"s = "é"i;"#).unwrap_err().to_string().contains("`(?i)`"));
}
