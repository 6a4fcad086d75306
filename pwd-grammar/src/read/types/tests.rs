use super::*;

const TYPES: &[&str] = &[
    "&'a mut [Option<Box<dyn Fn(u8, &str) -> Vec<u8> + Send + 'a>>; 2 * N]",
    "for<'a> unsafe extern \"C\" fn(a: &'a u8, _: *const (), ...) -> !",
    "<Vec<T> as ::core::ops::Deref>::Target",
    "(impl Iterator<Item = (u8,), IntoIter: Clone> + ?Sized + use<'a, T>, _)",
    "a::b::<{ N + 1 }, -3, true, 'static, Self>::C<m!(x y), *mut r#fn>",
    "&(dyn for<'a> FnMut(&'a u8) + (Send))",
];
const GENERICS: &[&str] =
    &["<'a, 'b: 'a + 'c, #[cfg(x)] T: ?Sized + Into<u8> = u8, U:, const N: usize = 3,>"];
const CLAUSES: &[&str] =
    &["where T: Fn(u8) -> u8 + Copy, 'a: 'b, for<'c> &'c T::A: Add<Output = T>, [u8; 3]:,"];

fn takes(tokens: &TokenStream, read: &mut dyn FnMut(&mut Cursor) -> Option<()>) -> bool {
    whole(&tokens_of(tokens.clone()), read).is_some()
}

/// `tokens` with one run, at any depth, replaced by a run from `pool`.
fn damage(tokens: TokenStream, pool: &[TokenTree], random: &mut fastrand::Rng) -> TokenStream {
    let mut tokens: Vec<TokenTree> = tokens.into_iter().collect();
    let start = random.usize(..=tokens.len());
    if let Some(TokenTree::Group(group)) = tokens.get_mut(start) {
        *group = Group::new(group.delimiter(), damage(group.stream(), pool, random));
    } else {
        let end = tokens.len().min(start + random.usize(..4));
        let new = pool.iter().skip(random.usize(..pool.len())).take(random.usize(..4));
        tokens.splice(start..end, new.cloned());
    }
    tokens.into_iter().collect()
}

fn leaves_and_groups(tokens: TokenStream) -> Vec<TokenTree> {
    let with_parts = |token: TokenTree| match &token {
        TokenTree::Group(group) => [leaves_and_groups(group.stream()), vec![token]].concat(),
        _ => vec![token],
    };
    tokens.into_iter().flat_map(with_parts).collect()
}

/// Of damaged samples, it takes all that `syn` takes, and refuses nearly all the others.
fn agrees<T: syn::parse::Parse>(samples: &[&str], read: &mut dyn FnMut(&mut Cursor) -> Option<()>) {
    let pool = leaves_and_groups([TYPES, GENERICS, CLAUSES].concat().join(" ").parse().unwrap());
    let mut random = fastrand::Rng::with_seed(1);
    let (mut good, mut bad, mut missed) = (0, 0, 0);
    for round in 0..10_000 {
        let sample: TokenStream = samples[round % samples.len()].parse().unwrap();
        assert!(round >= samples.len() || takes(&sample, read), "{sample}");
        // Through text, so that the signs are joined as a lexer joins them.
        let text = damage(sample, &pool, &mut random).to_string();
        let Ok(damaged) = text.parse::<TokenStream>() else { continue };
        if syn::parse2::<T>(damaged.clone()).is_ok() {
            assert!(takes(&damaged, read), "{damaged}");
            good += 1;
        } else {
            bad += 1;
            missed += usize::from(takes(&damaged, read));
        }
    }
    assert!(good > 500 && missed * 15 < bad, "{good} good, {missed} of {bad} missed");
}

#[test]
fn types_agree_with_syn() {
    agrees::<syn::Type>(TYPES, &mut value_type);
}

#[test]
fn generics_agree_with_syn() {
    agrees::<syn::Generics>(GENERICS, &mut |cursor| generics(cursor, &mut Vec::new()));
    agrees::<syn::WhereClause>(CLAUSES, &mut |cursor| where_clause(cursor, &mut Vec::new()));
}

#[test]
fn common_slips_are_refused() {
    let refuses = |slips: &[&str], read: &mut dyn FnMut(&mut Cursor) -> Option<()>| {
        for slip in slips {
            assert!(!takes(&slip.parse().unwrap(), read), "{slip}");
        }
    };
    #[rustfmt::skip]
    let types = [
        "", "Vec<u8", "u8 u8", "&mut", "(u8 u8)", "[u8;]", "a:b", "fn", "a::", "1", "'a", "?u8",
        "Vec(u8)", "Vec<-u8>", "A<B = C = D>", "A<&B = C>", "&A + B", "(A, B) + C", "use<T>",
    ];
    refuses(&types, &mut value_type);
    refuses(&["f()", "f(text, rest)", "f::(a)"], &mut path);
    #[rustfmt::skip]
    let lists = [
        "<type>", "<Self>", "<'a: Clone>", "<'a = u8>", "<T = 3>", "<const 'a: u8>",
        "<T: (A, B)>", "<T: m!()>", "<T: <A>::B>",
    ];
    refuses(&lists, &mut |cursor| generics(cursor, &mut Vec::new()));
    let clauses = ["where 'a: Clone", "where ?T: Sized", "where T: (A, B)"];
    refuses(&clauses, &mut |cursor| where_clause(cursor, &mut Vec::new()));
}
