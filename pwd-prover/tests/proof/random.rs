//! Random grammars, as text.

use fastrand::Rng;

/// What a kind of grammar is made of.
#[derive(Clone, Copy)]
pub struct Family {
    /// For the top of the file, and for its end.
    pub attributes: &'static str,
    pub declarations: &'static str,
    pub terminals: &'static [&'static str],
    /// Items that match no text.
    pub guards: &'static [&'static str],
    /// Attributes for alternatives.
    pub ranks: &'static [&'static str],
    pub has_repetitions: bool,
    pub has_levels: bool,
    /// Whether some operators stand in rules of their own, with `#[operator]`.
    pub has_operator_rules: bool,
    /// The texts that inputs are made of.
    pub pieces: &'static [&'static str],
}

impl Family {
    pub const PLAIN: Self = Self {
        attributes: "",
        declarations: "",
        terminals: &[r#""a""#, r#""b""#, r#""c""#],
        guards: &[],
        ranks: &[],
        has_repetitions: false,
        has_levels: false,
        has_operator_rules: false,
        pieces: &["a", "b", "c"],
    };

    pub fn grammar(self, seed: u64) -> String {
        let mut rng = Rng::with_seed(seed);
        let (rules, terminal_share) = (rng.usize(1..=4), rng.u8(45..80));
        let mut writer = Writer { family: self, rng, rules, terminal_share, operators: Vec::new() };
        let mut bodies: Vec<String> = (0..rules).map(|rule| writer.rule(rule)).collect();
        if rules > 1 && writer.rng.bool() {
            writer.add_late_choice(&mut bodies);
        }
        let rules = bodies.iter().enumerate().map(|(index, body)| format!("r{index} = {body};\n"));
        let all = String::from_iter(rules.chain(writer.operators));
        format!("{}{all}{}", self.attributes, self.declarations)
    }
}

struct Writer {
    family: Family,
    rng: Rng,
    rules: usize,
    /// In 100 items, how many are terminals.
    terminal_share: u8,
    /// The declarations of the operator rules.
    operators: Vec<String>,
}

impl Writer {
    fn pick(&mut self, among: &[&str]) -> String {
        self.rng.choice(among).map_or(String::new(), |&it| it.into())
    }

    /// Copies the last rule, and uses both where only later tokens can tell which was meant. That
    /// makes conflicts with no ambiguity, which seldom come by chance.
    fn add_late_choice(&mut self, bodies: &mut Vec<String>) {
        let (original, copy) = (format!("r{}", self.rules - 1), format!("r{}", self.rules));
        bodies.push(bodies[self.rules - 1].replace(&original, &copy));
        let middle = self.sequence(1);
        let [a, b] = [original, copy].map(|rule| {
            let middle = if self.rng.u8(..4) == 0 { self.sequence(1) } else { middle.clone() };
            format!("{} {rule} {middle} {}", self.rank(), self.item(1))
        });
        let user = self.rng.usize(..self.rules - 1);
        bodies[user] = match self.rng.bool() {
            true => format!("{a} | {b}"),
            false => format!("{} | {a} | {b}", bodies[user]),
        };
    }

    fn rule(&mut self, rule: usize) -> String {
        let mut body = self.choice(0);
        let levels =
            if self.family.has_levels && self.rng.bool() { self.rng.usize(1..=3) } else { 0 };
        for _ in 0..levels {
            body += &self.pick(&[" > ", " > #[left] ", " > #[right] ", " > #[nonassoc] "]);
            let operators = (0..self.rng.usize(1..=2)).map(|_| self.operator_or_its_rule(rule));
            body += &Vec::from_iter(operators).join(" | ");
        }
        body
    }

    fn operator_or_its_rule(&mut self, rule: usize) -> String {
        if !self.family.has_operator_rules || self.rng.u8(..3) == 0 {
            return self.operator(rule);
        }
        let body = Vec::from_iter((0..self.rng.usize(1..=2)).map(|_| self.operator(rule)));
        let name = format!("o{}", self.operators.len());
        self.operators.push(format!("#[operator] {name} = {};\n", body.join(" | ")));
        format!("{} {name}", self.rank())
    }

    fn operator(&mut self, rule: usize) -> String {
        let shapes = ["E T E", "E T E", "T E", "E T", "E E", "E T E T E", "E (T E)+", "T E (T E)?"];
        let mut text = self.rank();
        for character in self.pick(&shapes).chars() {
            match character {
                'E' => text += &format!("r{rule}"),
                'T' => text += &self.pick(self.family.terminals),
                other => text.push(other),
            }
        }
        text
    }

    fn rank(&mut self) -> String {
        if self.rng.u8(..3) == 0 { self.pick(self.family.ranks) } else { String::new() }
    }

    fn choice(&mut self, depth: usize) -> String {
        let count = self.rng.usize(1..=3);
        let alternatives = (0..count).map(|_| format!("{} {}", self.rank(), self.sequence(depth)));
        Vec::from_iter(alternatives).join(" | ")
    }

    fn sequence(&mut self, depth: usize) -> String {
        match [0, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 4][self.rng.usize(..12 - 3 * depth.min(1))] {
            0 => r#""""#.into(),
            length => Vec::from_iter((0..length).map(|_| self.item(depth))).join(" "),
        }
    }

    fn item(&mut self, depth: usize) -> String {
        match self.rng.u8(..100) {
            0..18 if !self.family.guards.is_empty() => self.pick(self.family.guards),
            18..36 if self.family.has_repetitions && depth < 2 => {
                let suffix = self.pick(&["", "?", "?", "*", "+", "[2..=3]", " ++ T", " **? T"]);
                let inside = if self.rng.bool() { self.item(2) } else { self.choice(depth + 1) };
                format!("({inside}){}", suffix.replace('T', &self.pick(self.family.terminals)))
            }
            _ if self.rng.u8(..100) < self.terminal_share => self.pick(self.family.terminals),
            _ => format!("r{}", self.rng.usize(..self.rules)),
        }
    }
}
