//! The values of `--model`.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use rantree::measure::NullModel;

/// Takes the name or an alias of any null model, and lists them in the help.
pub fn parser() -> impl TypedValueParser<Value = NullModel> {
    let value = |model: &NullModel| {
        let aliases = model.aliases().iter().map(|alias| format!("; also called {alias}"));
        PossibleValue::new(model.name())
            .aliases(model.aliases())
            .help(model.about().to_owned() + &String::from_iter(aliases))
    };
    PossibleValuesParser::new(NullModel::ALL.iter().map(value))
        .try_map(|name| name.parse::<NullModel>())
}
