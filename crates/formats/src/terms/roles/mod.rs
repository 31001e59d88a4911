//! Which constructors are nodes, and which of their arguments are subtrees.
//!
//! Keys such as `left` and `right` say so outright. Otherwise the subtrees are the arguments in
//! which a constructor recurs; if fewer than two show that, the other is the argument that ends in
//! the same way. Constructors that are no nodes by their own evidence are then judged by those that
//! are.

mod others;

use super::atoms::{ATOMS, Kind, Meaning, SIDES, TEXT};
use super::constructors::{Constructor, Place, Set, Words};
use crate::parsing::nesting::THREE_CHILDREN;

/// So many terms without an exception make a rule.
pub const MANY: usize = 20;

pub const MAY_BE_LEAVES: &str = "terms such as {} were read as nodes, but may be empty subtrees \
    with data; if they are, print None in their place";
pub const MAY_BE_WRAPPERS: &str = "terms such as {} were read as nodes, but may be wrappers round \
    one subtree; if they are, print that subtree alone";
pub const MAY_BE_OTHERS: &str = "in terms such as {}, other arguments may be the subtrees than those \
    that were taken; name them left and right to settle that";

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Role {
    /// The indices of its subtrees. One that is missing is empty.
    Node([Option<usize>; 2]),
    /// A node, except where all its arguments are atoms: there it is an empty subtree.
    NodeOrLeaf([Option<usize>; 2]),
    /// It stands for the argument with this index.
    Wrapper(usize),
    /// An empty subtree.
    Leaf,
    /// It cannot be read, for this cause.
    Refused(&'static str),
    #[default]
    Undecided,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Decision {
    pub role: Role,
    /// What else the constructor may be, with `{}` for one of its terms.
    pub doubt: Option<&'static str>,
}

impl Role {
    fn node([left, right]: [usize; 2]) -> Self {
        Self::Node([Some(left), Some(right)])
    }

    pub fn is_node(self) -> bool {
        matches!(self, Self::Node(_) | Self::NodeOrLeaf(_))
    }

    pub fn subtrees(self) -> impl Iterator<Item = usize> {
        let (Self::Node(sides) | Self::NodeOrLeaf(sides)) = self else {
            return [None; 2].into_iter().flatten();
        };
        sides.into_iter().flatten()
    }

    pub fn with_doubt(self, doubt: Option<&'static str>) -> Decision {
        Decision { role: self, doubt }
    }
}

impl From<Role> for Decision {
    fn from(role: Role) -> Self {
        role.with_doubt(None)
    }
}

/// What holds for a sample as a whole.
#[derive(Clone, Copy, Default)]
pub struct Findings {
    /// The constructors that show an argument to be a subtree.
    pub trees: Set,
    /// The name that is a node with no subtrees given, as `Node(2)` is beside `Node(1, left=…)`.
    pub childless_name: Option<u32>,
    /// Whether some node is printed inside another.
    pub is_nested: bool,
    /// Whether some subtree is a null.
    pub has_nulls: bool,
    /// Whether `('leaf', x)` is a node like any other pair, and whether that is in doubt.
    pub tagged: Decision,
}

/// The decision for each of `all`.
pub fn decide(all: &[Constructor]) -> (Vec<Decision>, Findings) {
    let mut sample =
        Sample { all, trees: 0, sides: None, decisions: vec![Decision::default(); all.len()] };
    sample.find_trees();
    sample.apply(Sample::by_keys);
    sample.apply(Sample::as_single_node);
    sample.apply(Sample::by_recursion);
    // The weaker rules only serve to find the first nodes.
    for rule in [Sample::by_likeness, Sample::by_custom, Sample::as_pair] {
        if sample.nodes().next().is_none() {
            sample.apply(rule);
        }
    }
    sample.apply(Sample::by_other_nodes);
    let findings = sample.findings();
    let reviewed = |(own, &decision)| sample.review(own, decision, findings).unwrap_or(decision);
    (all.iter().zip(&sample.decisions).map(reviewed).collect(), findings)
}

pub struct Sample<'a> {
    pub all: &'a [Constructor],
    /// The constructors that show an argument to be a subtree.
    pub trees: Set,
    /// The index in [`SIDES`] of the children's keys.
    pub sides: Option<usize>,
    decisions: Vec<Decision>,
}

/// Whether it is `(a, b)` or `f(a, b)`.
pub fn is_pair(own: &Constructor) -> bool {
    own.places.len() == 2 && !own.is_keyed
}

fn side_of(place: &Place, pair: usize) -> Option<usize> {
    (0..2).find(|&side| place.meaning == Meaning::Side(pair, side))
}

/// The pairs of `places` that include all of `known` and are `alike`.
fn pairs(
    places: &[usize],
    known: &[usize],
    alike: impl Fn(usize, usize) -> bool,
) -> Vec<[usize; 2]> {
    let all = places.iter().flat_map(|&one| places.iter().map(move |&other| [one, other]));
    all.filter(|pair @ &[one, other]| {
        one < other && known.iter().all(|at| pair.contains(at)) && alike(one, other)
    })
    .collect()
}

impl Sample<'_> {
    pub fn those(&self, test: impl Fn(&Constructor) -> bool) -> Set {
        self.all
            .iter()
            .take(Set::BITS as usize)
            .filter(|own| test(own))
            .fold(0, |set, own| set | own.bit)
    }

    pub fn nodes(&self) -> impl Iterator<Item = (&Constructor, Role)> {
        let roles = self.decisions.iter().map(|decision| decision.role);
        self.all.iter().zip(roles).filter(|(_, role)| role.is_node())
    }

    /// The arguments of nodes that are subtrees.
    pub fn subtrees(&self) -> impl Iterator<Item = &Place> {
        self.nodes().flat_map(|(node, role)| role.subtrees().map(|at| &node.places[at]))
    }

    fn findings(&self) -> Findings {
        let nodes: Set = self.nodes().fold(0, |set, (node, _)| set | node.bit);
        let has_gap = |&(node, role): &(&Constructor, Role)| {
            node.name != 0 && self.sides.is_some() && role.subtrees().count() == 1
        };
        let are_pairs = self.nodes().all(|(node, _)| is_pair(node) && node.is_tuple());
        let has_other_ends = self.subtrees().any(|it| it.kinds & ATOMS & !Kind::Wrapped.bit() != 0);
        let is_few = self.nodes().map(|(node, _)| node.count).sum::<usize>() < MANY;
        Findings {
            tagged: match are_pairs && (has_other_ends || is_few) {
                true => {
                    Role::Node([None; 2]).with_doubt((!has_other_ends).then_some(MAY_BE_LEAVES))
                }
                false => Role::Leaf.into(),
            },
            trees: self.trees,
            childless_name: self.nodes().find(has_gap).map(|(node, _)| node.name),
            has_nulls: self.subtrees().any(|place| Kind::Empty.is_in(place.kinds)),
            is_nested: self.subtrees().any(|place| place.holds & nodes != 0),
        }
    }

    fn apply(&mut self, rule: fn(&Self, &Constructor) -> Option<Decision>) {
        let decide = |(own, &known): (_, &Decision)| match known.role {
            Role::Undecided => rule(self, own).unwrap_or(known),
            _ => known,
        };
        self.decisions = self.all.iter().zip(&self.decisions).map(decide).collect();
    }

    /// Sets `sides` and `trees` by the strongest sign that the sample has.
    fn find_trees(&mut self) {
        let recurs = |own: &Constructor, set: Set| {
            own.places.len() > 1 && own.places.iter().any(|place| place.holds & set != 0)
        };
        let recursive = self.those(|own| recurs(own, own.bit));
        for pair in 0..SIDES.len() {
            let is_side = |place: &&Place| side_of(place, pair).is_some();
            let keyed = self.those(|own| own.places.iter().any(|place| is_side(&place)));
            let keyed = keyed & !self.data_with_sides(keyed, pair);
            let is_child = |place: &Place| {
                pair == 0 || place.holds & keyed != 0 || Kind::Empty.is_in(place.kinds)
            };
            let sides = || self.all.iter().flat_map(|own| &own.places).filter(is_side);
            let has_side = |side| sides().any(|place| side_of(place, pair) == Some(side));
            if sides().any(is_child) || recursive == 0 && (0..2).all(has_side) {
                (self.sides, self.trees) = (Some(pair), keyed);
                return;
            }
        }
        let signs = [
            recursive,
            self.those(|own| {
                own.places.len() > 2 && own.flat_count > 0 && self.by_likeness(own).is_some()
            }),
            self.those(|own| own.places.len() > 2 && self.by_likeness(own).is_some()),
            self.all
                .iter()
                .map(|own| (own, self.same_form(own)))
                .filter(|&(own, form)| recurs(own, form))
                .fold(0, |all, (_, form)| all | form),
            self.those(|own| self.by_likeness(own).or(self.by_custom(own)).is_some()),
        ];
        self.trees = signs.into_iter().find(|&set| set != 0).unwrap_or(0);
    }

    /// Those of the `keyed` that another has as data, as in `{"span": {"left": 1, "right": 5}, "left": …}`.
    fn data_with_sides(&self, keyed: Set, pair: usize) -> Set {
        let places = self.all.iter().filter(|own| own.bit & keyed != 0).flat_map(|own| &own.places);
        let held =
            places.filter(|it| side_of(it, pair).is_none()).fold(0, |all, it| all | it.holds);
        let is_end =
            |place: &Place| side_of(place, pair).is_some() && Kind::Empty.is_in(place.kinds);
        held & self.those(|own| own.count == own.flat_count && !own.places.iter().any(is_end))
    }

    fn same_form(&self, own: &Constructor) -> Set {
        self.those(|other| other.form == own.form)
    }

    /// The arguments that have held trees.
    pub fn holders(&self, own: &Constructor) -> Vec<usize> {
        // Beside two arguments that end in nulls, one that is always a low term is data of a like form.
        let nulls = || own.places.iter().filter(|place| Kind::Empty.is_in(place.kinds));
        let has_two =
            nulls().any(|one| nulls().filter(|other| other.atoms == one.atoms).count() > 1);
        let is_data = |place: &Place| {
            let has_ends = place.kinds_when_deep & ATOMS != 0 || Kind::Empty.is_in(place.kinds);
            has_two && !place.is_high && !has_ends && self.sides.is_none()
        };
        let holds = |place: &Place| place.holds & self.trees != 0 && !is_data(place);
        (0..own.places.len()).filter(|&at| holds(&own.places[at])).collect()
    }

    fn by_keys(&self, own: &Constructor) -> Option<Decision> {
        let pair = self.sides.filter(|_| own.bit & !self.trees == 0)?;
        let mut sides = [None; 2];
        for (at, place) in own.places.iter().enumerate() {
            if let Some(side) = side_of(place, pair)
                && sides[side].replace(at).is_some()
            {
                return Some(Role::Refused("a side is given twice").into());
            }
        }
        let is_third =
            |&at: &usize| !sides.contains(&Some(at)) && own.places[at].meaning != Meaning::Value;
        let has_third = self.holders(own).iter().any(is_third);
        let role = if has_third { Role::Refused(THREE_CHILDREN) } else { Role::Node(sides) };
        (sides != [None; 2]).then_some(role.into())
    }

    fn by_recursion(&self, own: &Constructor) -> Option<Decision> {
        match self.holders(own)[..] {
            [] => None,
            [_] => self.by_likeness(own),
            [left, right] => Some(Role::node([left, right]).into()),
            _ => Some(Role::Refused(THREE_CHILDREN).into()),
        }
    }

    /// Whether it has only been a record's value, as the pair in `{value: (1, 2)}`.
    fn is_value(&self, own: &Constructor) -> bool {
        let mut places = self
            .all
            .iter()
            .flat_map(|outer| &outer.places)
            .filter(|place| place.was & own.bit != 0)
            .peekable();
        own.count == own.flat_count
            && places.peek().is_some()
            && places.all(|place| place.meaning == Meaning::Value)
    }

    /// Two arguments that end in the same way are the subtrees.
    fn by_likeness(&self, own: &Constructor) -> Option<Decision> {
        let (known, places) = (self.holders(own), Vec::from_iter(0..own.places.len()));
        let same_form = self.same_form(own);
        let is_null = |place: &Place| match known.len() {
            0 => place.kinds == Kind::Empty.bit(),
            _ => Kind::Empty.is_in(place.kinds),
        };
        // A few equal numbers or strings may be chance.
        let is_mark = |place: &Place| {
            let may_be_chance = place.kinds & (Kind::Number.bit() | Kind::String.bit()) != 0;
            matches!(place.atoms, Words::One(_)) && (!may_be_chance || own.count >= MANY / 2)
        };
        type Test<'a> = &'a dyn Fn(&Place, &Place) -> bool;
        let tests: [Test; 5] = [
            &|one, other| is_null(one) && is_mark(one) && one.atoms == other.atoms,
            &|one, other| is_null(one) && is_null(other),
            &|one, other| is_mark(one) && one.atoms == other.atoms,
            &|one, other| one.was & same_form != 0 && other.was & same_form != 0,
            &|one, other| one.was & other.was & !self.trees != 0,
        ];
        let found = |test: &Test| {
            pairs(&places, &known, |one, other| test(&own.places[one], &own.places[other]))
        };
        match tests.iter().map(found).find(|found| !found.is_empty())?[..] {
            // A record of a run may have two empty fields.
            [_] if own.is_keyed && known.is_empty() && own.name == 0 && self.all.len() > 1 => None,
            [pair] => Some(Role::node(pair).into()),
            _ => None,
        }
    }

    /// An operator is no subtree, nor is the word that opens a bracket of Lisp or Haskell. Of the
    /// other arguments, two that end in the same kind of atom are.
    fn by_custom(&self, own: &Constructor) -> Option<Decision> {
        let (known, kinds) = (self.holders(own), |at: usize| own.places[at].kinds);

        let has_list = !own.is_list() && known.iter().any(|&at| own.places[at].is_list);
        if own.places.len() < 3
            || own.is_keyed && known.is_empty()
            || has_list
            || self.is_value(own)
        {
            return None;
        }
        let mut places = Vec::from_iter(0..own.places.len());
        places.retain(|&at| kinds(at) != Kind::Operator.bit());
        let has_head = kinds(0) & !(TEXT | Kind::Operator.bit()) == 0 && !own.is_keyed;
        // `(a b c)` inside something else may be three leaves.
        let is_name =
            !known.is_empty() || !own.is_inner(self.all) || kinds(0) == Kind::Capitalised.bit();
        if places.len() > 2 && own.has_head() && is_name {
            places.retain(|&at| at > 0);
        }
        if let [left, right] = places[..] {
            return Some(Role::node([left, right]).into());
        }
        let alike = pairs(&places, &known, |one, other| kinds(one) & kinds(other) & ATOMS != 0);
        let role = Role::node(*alike.first()?);
        // With the known subtree at an end, any partner gives the same tree.
        let is_at_end = known.iter().all(|at| [places.first(), places.last()].contains(&Some(at)));
        match alike[..] {
            _ if known.is_empty() && own.is_tuple() => None,
            [_] if is_at_end => Some(role.into()),
            [[left, _]] if left > 0 || !has_head => Some(role.with_doubt(Some(MAY_BE_OTHERS))),
            _ if is_at_end && own.count >= MANY => Some(role.with_doubt(Some(MAY_BE_OTHERS))),
            _ => None,
        }
    }

    fn as_pair(&self, own: &Constructor) -> Option<Decision> {
        (is_pair(own) && self.list_of_children(own).is_none() && !self.is_value(own))
            .then(|| Role::node([0, 1]).into())
    }

    /// The argument that lists the children, as in `Tree('+', [a, b])` or under the key `args`.
    fn list_of_children(&self, own: &Constructor) -> Option<usize> {
        let lists_are_nodes = || self.nodes().all(|(node, _)| node.is_list());
        let is_it = |place: &Place| {
            place.is_list
                && (self.sides.is_none() || place.holds & self.trees != 0)
                && (place.meaning == Meaning::Children
                    || is_pair(own) && !own.is_list() && lists_are_nodes())
        };
        let known = self.holders(own);
        let mut lists = (0..own.places.len())
            .filter(|&at| is_it(&own.places[at]) && known.iter().all(|&holder| holder == at));
        lists.next().filter(|_| lists.next().is_none())
    }
}
