//! The constructors that are nodes by their own evidence.

use crate::terms::atoms::{ATOMS, Kind, Meaning, SIDES, TEXT};
use crate::terms::constructors::{Constructor, Place, Words};
use crate::terms::term::{Decision, Findings, MANY, MAY_BE_OTHERS, Role, Set};
use crate::text::THREE_CHILDREN;

pub struct Sample<'a> {
    pub all: &'a [Constructor],
    /// The constructors that show an argument to be a subtree.
    pub trees: Set,
    /// The index in [`SIDES`] of the children's keys.
    pub sides: Option<usize>,
    pub decisions: Vec<Decision>,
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

    pub fn findings(&self) -> Findings {
        let nodes: Set = self.nodes().fold(0, |set, (node, _)| set | node.bit);
        let has_gap = |&(node, role): &(&Constructor, Role)| {
            node.name != 0 && self.sides.is_some() && role.subtrees().count() == 1
        };
        let are_pairs = self.nodes().all(|(node, _)| is_pair(node) && node.is_tuple());
        let ends = self.subtrees().fold(0, |all, place| all | place.kinds) & ATOMS;
        // Where nodes have values, a bare word in a subtree's place may be the value of one.
        let has_values = self.all.iter().zip(&self.decisions).any(|(own, decision)| {
            let arguments = own.places.iter().skip(usize::from(own.has_head()));
            let arguments = arguments.filter(|it| it.kinds != Kind::Operator.bit()).count();
            matches!((decision.role, arguments), (Role::Wrapper(_), 2..) | (Role::Node(_), 3..))
        });
        Findings {
            are_tags_nodes: are_pairs && ends & !Kind::Wrapped.bit() != 0,
            prose: ends & if has_values { Kind::String.bit() } else { TEXT },
            trees: self.trees,
            childless_name: self.nodes().find(has_gap).map(|(node, _)| node.name),
            has_nulls: Kind::Empty.is_in(ends),
            is_nested: self.subtrees().any(|place| place.holds & nodes != 0),
        }
    }

    pub fn apply(&mut self, rule: fn(&Self, &Constructor) -> Option<Decision>) {
        let decide = |(own, &known): (_, &Decision)| match known.role {
            Role::Undecided => rule(self, own).unwrap_or(known),
            _ => known,
        };
        self.decisions = self.all.iter().zip(&self.decisions).map(decide).collect();
    }

    /// Sets `sides` and `trees` by the strongest sign that the sample has.
    pub fn find_trees(&mut self) {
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
                own.places.len() > 2
                    && own.flat_heads != Words::None
                    && self.by_likeness(own).is_some()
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
        held & self.those(|own| !own.is_nested() && !own.places.iter().any(is_end))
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

    pub fn by_keys(&self, own: &Constructor) -> Option<Decision> {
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

    pub fn by_recursion(&self, own: &Constructor) -> Option<Decision> {
        match self.holders(own)[..] {
            [] => None,
            [_] => self.by_likeness(own),
            [left, right] => Some(Role::node([left, right]).into()),
            _ => Some(Role::Refused(THREE_CHILDREN).into()),
        }
    }

    /// Two arguments that end in the same way are the subtrees.
    pub fn by_likeness(&self, own: &Constructor) -> Option<Decision> {
        let (known, places) = (self.holders(own), Vec::from_iter(0..own.places.len()));
        let same_form = self.same_form(own);
        let is_null = |place: &Place| match known.len() {
            0 => place.kinds == Kind::Empty.bit(),
            _ => Kind::Empty.is_in(place.kinds),
        };
        // A few equal numbers or strings may be chance, which makes no difference to single nodes.
        let are_equal = |one: &Place, other: &Place| {
            matches!(one.atoms, Words::One(_)) && one.atoms == other.atoms
        };
        let is_mark = |place: &Place| {
            own.count >= MANY / 2 || place.kinds & (Kind::Number.bit() | Kind::String.bit()) == 0
        };
        let are_single = self.all.iter().all(|it| !it.is_nested())
            && (own.total >= MANY / 2 || self.all.len() == 1 && own.style.closing == b')');
        type Test<'a> = &'a dyn Fn(&Place, &Place) -> bool;
        let tests: [Test; 6] = [
            &|one, other| is_null(one) && is_mark(one) && are_equal(one, other),
            &|one, other| is_null(one) && is_null(other),
            &|one, other| is_mark(one) && are_equal(one, other),
            &|one, other| one.was & same_form != 0 && other.was & same_form != 0,
            &|one, other| one.was & other.was & !self.trees != 0,
            &|one, other| are_single && are_equal(one, other),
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
    pub fn by_custom(&self, own: &Constructor) -> Option<Decision> {
        let (known, kinds) = (self.holders(own), |at: usize| own.places[at].kinds);

        let has_list = !own.is_list() && known.iter().any(|&at| own.places[at].is_list);
        if own.places.len() < 3 || own.is_keyed && known.is_empty() || has_list {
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

    pub fn as_pair(&self, own: &Constructor) -> Option<Decision> {
        (is_pair(own) && self.list_of_children(own).is_none()).then(|| Role::node([0, 1]).into())
    }

    /// The argument that lists the children, as in `Tree('+', [a, b])` or under the key `args`.
    pub fn list_of_children(&self, own: &Constructor) -> Option<usize> {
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
